import type { Dispatcher } from '@athanor/events';
import type { TransactionMode } from '../dialect/dialect.js';

/** A statement that is about to be sent. */
export interface StatementEvent {
  readonly sql: string;
  /** As the driver gets them. */
  readonly params: readonly unknown[];
  /** The `transaction` event of the transaction that it is part of, if that had listeners. */
  readonly transaction: TransactionEvent | undefined;
  /** The position in `replicas` of the one that it goes to. Undefined is the primary. */
  readonly replica: number | undefined;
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

/** A replica has been set aside, or taken back. */
export interface ReplicaStatusEvent {
  /** Its position in `replicas`. */
  readonly replica: number;
  readonly available: boolean;
  readonly error: unknown;
}

/** The events of an engine. Except for `statement` they only observe, so a listener's error becomes a process warning. */
export interface EngineEvents {
  /** Fires once for every statement sent. A listener that throws stops the statement, unless it is a rollback. */
  statement: StatementEvent;
  statementEnd: StatementEndEvent;
  /** Savepoints do not fire it. */
  transaction: TransactionEvent;
  transactionEnd: TransactionEndEvent;
  replicaStatus: ReplicaStatusEvent;
}

/** The names of an engine's events. */
export const ENGINE_EVENTS: readonly (keyof EngineEvents)[] = [
  'statement',
  'statementEnd',
  'transaction',
  'transactionEnd',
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

export function quietly(observe: () => void): void {
  try {
    observe();
  } catch (error) {
    process.emitWarning(error instanceof Error ? error : String(error));
  }
}
