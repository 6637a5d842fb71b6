import type { Dispatcher } from '@athanor/events';
import type { TransactionMode } from '../dialect/dialect.js';
import { type EngineEvents, emitQuietly, type TransactionEndEvent, type TransactionEvent } from './events.js';
import { Wrappers } from './wrappers.js';

/** The two events of one transaction. */
export class TransactionTrace {
  readonly event: TransactionEvent;
  readonly wrappers = new Wrappers();
  readonly #events: Dispatcher<EngineEvents>;
  readonly #started = performance.now();

  private constructor(events: Dispatcher<EngineEvents>, mode: TransactionMode) {
    this.#events = events;
    this.event = { mode, around: this.wrappers.add };
    emitQuietly(events, 'transaction', this.event);
  }

  /** Announces a transaction. It is undefined while nobody listens. */
  static start(events: Dispatcher<EngineEvents>, mode: TransactionMode): TransactionTrace | undefined {
    return events.has('transaction') || events.has('transactionEnd') ? new TransactionTrace(events, mode) : undefined;
  }

  end(outcome: TransactionEndEvent['outcome'], error: unknown): void {
    const duration = performance.now() - this.#started;
    emitQuietly(this.#events, 'transactionEnd', { transaction: this.event, outcome, duration, error });
  }
}
