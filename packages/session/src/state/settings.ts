import type { ExecuteOptions, TransactionMode } from '@athanor/core';

/** How one session differs from another. */
export interface UnitSettings {
  readonly tenant: string | undefined;
  readonly mode: TransactionMode;
  readonly execute: ExecuteOptions;
  readonly autoflush: boolean;
  readonly expireOnCommit: boolean;
  readonly name: string | undefined;
  /** It belongs to a `db.transaction` callback, which alone ends it. */
  readonly managed: boolean;
  /** It never reads from a replica. */
  readonly primary: boolean;
  /** It was opened after the database began to close, and gets no connection. */
  readonly late: boolean;
}
