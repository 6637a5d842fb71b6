import type { Socket } from 'node:net';

/** A result of pg, in array mode. */
export interface PgResult {
  readonly command: string;
  readonly rows: unknown[][];
  readonly rowCount: number | null;
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
}

interface ErrorSource {
  on(event: 'error', listener: (error: Error) => void): unknown;
  getMaxListeners?(): number;
  setMaxListeners?(count: number): unknown;
}

/** A pool that is kept across hot reloads serves many databases, each with a listener, which Node would warn of. */
export function listenForErrors(source: ErrorSource, listener: (error: Error) => void): void {
  const limit = source.getMaxListeners?.();
  if (limit) source.setMaxListeners?.(limit + 1);
  source.on('error', listener);
}

/** The part of a pg client that is used. */
export interface PgClient extends ErrorSource {
  readonly host: string;
  readonly port: number;
  readonly database?: string;
  readonly processID: number;
  readonly secretKey: number;
  readonly binary?: boolean;
  pipeline?: boolean;
  getTransactionStatus?(): string | null;
  readonly connection?: { readonly stream?: Socket; readonly parsedStatements?: Record<string, string> };
  query(config: object | string, callback: (error: Error | null | undefined, result: PgResult) => void): void;
  release?(destroy: boolean): void;
}

/** The part of a pg pool that is used. */
export interface PgPool extends ErrorSource {
  connect(callback: (error: Error | undefined, client: PgClient) => void): void;
  readonly idleCount: number;
  readonly options?: { readonly max?: number };
  off(event: 'error', listener: () => void): unknown;
  end(): Promise<void>;
}

/** A `pg.Pool`, or a connected `pg.Client`. It is spelt out so that users need no typings for the driver. */
export interface PgHandle {
  query: (...args: never[]) => unknown;
  connect: (...args: never[]) => unknown;
}
