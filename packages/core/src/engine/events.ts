import type { Dispatcher } from '@athanor/events';
import type { TransactionMode } from '../dialect/dialect.js';
import type { MaybePromise } from '../driver/driver.js';
import type { StatementNode } from '../model/nodes.js';

/** A statement that is about to be sent. */
export interface StatementEvent {
  readonly sql: string;
  /** As the driver gets them. */
  readonly params: readonly unknown[];
  /** Its tree. The engine's own commands, such as `commit`, have none. */
  readonly node: StatementNode | undefined;
  /** The `transaction` event of the transaction that it is part of, if that had listeners. */
  readonly transaction: TransactionEvent | undefined;
  /** The position in `replicas` of the one that it goes to. Undefined is the primary. */
  readonly replica: number | undefined;
}

/** A statement's text as it goes to the driver, which a listener may change. */
export interface StatementTextEvent {
  /** The very object that the `statement` event carried. It keeps the text as it was. */
  readonly statement: StatementEvent;
  sql: string;
  /** A changed text is not kept prepared, unless a listener sets this to say that the same change will come again. */
  recurs: boolean;
}

/** A statement that has been answered. */
export interface StatementEndEvent extends StatementEvent {
  /** The very object that the `statement` event carried. */
  readonly statement: StatementEvent;
  /** In milliseconds. */
  readonly duration: number;
  readonly rowCount: number | undefined;
  readonly error: unknown;
}

/** A transaction has its connection, and is about to begin. */
export interface TransactionEvent {
  readonly mode: TransactionMode;
  /** Has its callback, if it has one, started by `wrapper`, which must call `start` at once. It suits `AsyncLocalStorage.run`. */
  around(wrapper: (start: () => void) => void): void;
}

/** A transaction has ended. */
export interface TransactionEndEvent {
  /** The very object that the `transaction` event carried. */
  readonly transaction: TransactionEvent;
  readonly outcome: 'committed' | 'rolledBack' | 'unknown';
  /** In milliseconds. */
  readonly duration: number;
  /** What kept it from committing, unless the program chose to roll back. */
  readonly error: unknown;
}

/** A wait for a connection has ended. */
export interface LoanEvent {
  /** In milliseconds. */
  readonly waited: number;
  /** Why no connection came, if none did. */
  readonly error: unknown;
  readonly replica: number | undefined;
}

/** A connection has been given back. */
export interface LoanEndEvent {
  /** For how many milliseconds it was borrowed. */
  readonly duration: number;
  readonly replica: number | undefined;
}

/** A replica has been set aside, or taken back. */
export interface ReplicaStatusEvent {
  /** Its position in `replicas`. */
  readonly replica: number;
  readonly available: boolean;
  readonly error: unknown;
}

/** The events of an engine. Except for `statement` and `statementText` they only observe, so a listener's error becomes a process warning. */
export interface EngineEvents {
  /** Fires once for every statement sent. A listener that throws stops the statement, unless it is a rollback. */
  statement: StatementEvent;
  /** Fires after `statement`, except for the engine's own commands. */
  statementText: StatementTextEvent;
  statementEnd: StatementEndEvent;
  /** Savepoints do not fire it. */
  transaction: TransactionEvent;
  transactionEnd: TransactionEndEvent;
  loan: LoanEvent;
  loanEnd: LoanEndEvent;
  replicaStatus: ReplicaStatusEvent;
}

/** The names of an engine's events. */
export const ENGINE_EVENTS: readonly (keyof EngineEvents)[] = [
  'statement',
  'statementText',
  'statementEnd',
  'transaction',
  'transactionEnd',
  'loan',
  'loanEnd',
  'replicaStatus',
];

/** Emits an event whose listeners cannot stop what it reports. */
export function emitQuietly<Events, Name extends keyof Events>(
  events: Dispatcher<Events>,
  name: Name,
  event: Events[Name],
): void {
  quietly(() => events.emit(name, event));
}

/** Runs `work`, and reports how long it took and how it ended. It stays synchronous when `work` does. */
export function timed<T>(
  work: () => MaybePromise<T>,
  report: (duration: number, result: T | undefined, error: unknown) => void,
): MaybePromise<T> {
  const started = performance.now();
  const succeeded = (result: T): void => report(performance.now() - started, result, undefined);
  const failed = (error: unknown): void => report(performance.now() - started, undefined, error);
  try {
    const result = work();
    if (result instanceof Promise) result.then(succeeded, failed);
    else succeeded(result);
    return result;
  } catch (error) {
    failed(error);
    throw error;
  }
}

export function quietly(observe: () => void): void {
  try {
    observe();
  } catch (error) {
    process.emitWarning(error instanceof Error ? error : String(error));
  }
}
