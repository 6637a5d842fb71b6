import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import type { MysqlField } from '../codecs.js';
import type { MysqlError } from '../errors.js';

/** What a statement without rows gave. */
export interface ResultHeader {
  readonly affectedRows: number | string;
  readonly insertId: number | string;
  readonly info: string;
}

export type Callback = (error: MysqlError | null, result: unknown, fields?: readonly MysqlField[]) => void;

/** A statement as the server prepared it. */
export interface RawStatement {
  readonly parameters: readonly { readonly columnType: number }[];
}

/** A statement on its way. Without a callback, it emits its rows. */
export interface RawCommand extends EventEmitter {
  readonly statement?: RawStatement;
}

/** The part of a mysql2 connection, of the callback API, that is used. */
export interface RawConnection extends EventEmitter {
  readonly threadId: number;
  /** The flags of the server's last answer. An error has none. */
  readonly serverStatus: number;
  readonly config: {
    readonly clientFlags: number;
    readonly typeCast?: unknown;
    queryFormat?: unknown;
    readonly host?: string;
    readonly port?: number;
    readonly socketPath?: string;
    readonly database?: string;
  };
  readonly stream?: Socket;
  query(options: object | string, callback?: Callback): RawCommand;
  execute(options: object, callback?: Callback): RawCommand;
  unprepare(options: object): unknown;
  pause(): void;
  resume(): void;
  end(): void;
  destroy(): void;
  release?(): void;
}

/** The part of a mysql2 pool that is used. */
export interface RawPool {
  readonly config: {
    readonly resetOnRelease?: boolean;
    readonly connectionLimit: number;
    readonly connectionConfig: RawConnection['config'];
  };
  readonly _freeConnections?: { readonly length: number };
  getConnection(callback: (error: Error | null, connection: RawConnection) => void): void;
  end(callback: () => void): void;
}

/** A pool or a connection of mysql2, of either API. It is spelt out so that users need no typings for the driver. */
export interface MysqlHandle {
  query: (...args: never[]) => unknown;
  execute: (...args: never[]) => unknown;
}

/** False under `--disallow-code-generation-from-strings`, and on hosts that forbid `eval`. */
function mayGenerateCode(): boolean {
  try {
    new Function('');
    return true;
  } catch {
    return false;
  }
}

/** Given with each statement, so that they hold on a pool that was set up otherwise. */
export const EXACT_VALUES = {
  rowsAsArray: true,
  supportBigNumbers: true,
  bigNumberStrings: true,
  decimalNumbers: false,
  dateStrings: true,
  jsonStrings: true,
  typeCast: true,
  nestTables: false,
  namedPlaceholders: false,
  // mysql2 compiles its row parsers, unless it is told that the runtime forbids that.
  ...(!mayGenerateCode() && { disableEval: true }),
} as const;

/** The options for a connection's statements. Only a function overrides a pool's own `typeCast` function. */
export function exactOptions({ config }: RawConnection): object {
  // The driver copies a statement's options slowly, so it gets none that the connection has already.
  if (Object.entries(EXACT_VALUES).every(([name, value]) => (Reflect.get(config, name) ?? false) === value)) return {};
  if (typeof config.typeCast !== 'function') return EXACT_VALUES;
  return { ...EXACT_VALUES, typeCast: (_field: unknown, next: () => unknown): unknown => next() };
}
