import type { Socket } from 'node:net';

/** A result of pg, in array mode. */
export interface PgResult {
  readonly command: string;
  readonly rows: unknown[][];
  readonly rowCount: number | null;
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
}

/** The part of a pg client that is used. */
export interface PgClient {
  readonly host: string;
  readonly port: number;
  readonly database?: string;
  readonly processID: number;
  readonly secretKey: number;
  readonly connection?: { readonly stream?: Socket; readonly parsedStatements?: Record<string, string> };
  query(config: object | string, callback: (error: Error | null | undefined, result: PgResult) => void): void;
  on(event: 'error', listener: (error: Error) => void): unknown;
  release?(destroy: boolean): void;
}

/** The part of a pg pool that is used. */
export interface PgPool {
  connect(callback: (error: Error | undefined, client: PgClient) => void): void;
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
  end(): Promise<void>;
}

/** A `pg.Pool`, or a connected `pg.Client`. It is spelt out so that users need no typings for the driver. */
export interface PgHandle {
  query: (...args: never[]) => unknown;
  connect: (...args: never[]) => unknown;
}
