import {
  type Database,
  type Engine,
  type FlushEvent,
  listen,
  type StatementEvent,
  type TransactionEvent,
} from '@athanor/orm';
import {
  type Attributes,
  type Context,
  context,
  createContextKey,
  type Span,
  SpanKind,
  SpanStatusCode,
  type Tracer,
  trace,
} from '@opentelemetry/api';
import { defined, errorAttributes, targetAttributes } from './attributes.js';
import { summaryOf, textOf } from './statements.js';

/** The event of the transaction whose span a context lies within. */
const TRANSACTION = createContextKey('athanor.transaction');
/** Within a flush: the context around it. */
const AROUND_FLUSH = createContextKey('athanor.flush');

/** The spans of one engine, each under the event that started it. */
export class Tracing {
  readonly #tracer: Tracer;
  readonly #engine: Engine;
  readonly #rawLiterals: boolean;
  readonly #spans = new WeakMap<StatementEvent | TransactionEvent | FlushEvent, Span>();

  constructor(tracer: Tracer, engine: Engine, rawLiterals: boolean) {
    this.#tracer = tracer;
    this.#engine = engine;
    this.#rawLiterals = rawLiterals;
  }

  spanOf(statement: StatementEvent): Span | undefined {
    return this.#spans.get(statement);
  }

  /** Returns the functions that stop it. */
  listenToEngine(): (() => void)[] {
    const engine = this.#engine;
    return [
      // Last, so that a statement that another listener stops gets no span that would never end.
      listen(engine, 'statement', (event) => this.#startStatement(event), { priority: Number.MIN_SAFE_INTEGER }),
      listen(engine, 'statementEnd', ({ statement, error, rowCount }) =>
        this.#end(statement, error, { 'athanor.row_count': rowCount }),
      ),
      listen(engine, 'transaction', (event) => this.#startTransaction(event)),
      listen(engine, 'transactionEnd', ({ transaction, error, outcome }) =>
        this.#end(transaction, error, { 'athanor.transaction.outcome': outcome }),
      ),
    ];
  }

  listenToSessions(db: Database): void {
    listen(db, 'flush', (event) => this.#startFlush(event));
    listen(db, 'flushEnd', ({ flush, error, plan }) =>
      this.#end(flush, error, {
        'athanor.flush.inserts': plan?.inserts.length,
        'athanor.flush.updates': plan?.updates.length,
        'athanor.flush.deletes': plan?.deletes.length,
        'athanor.flush.links': plan?.links.length,
      }),
    );
  }

  #startStatement(event: StatementEvent): void {
    const { replica, transaction } = event;
    const summary = summaryOf(event);
    const text = textOf(event, this.#engine.dialect.name, this.#rawLiterals);
    const attributes = {
      ...targetAttributes(this.#engine, replica),
      ...summary,
      ...defined({ 'db.query.text': text, 'athanor.replica': replica }),
    };
    const name = String(summary['db.query.summary'] ?? 'statement');
    const parent = context.active().getValue(AROUND_FLUSH) ? context.active() : this.#within(transaction);
    this.#spans.set(event, this.#tracer.startSpan(name, { kind: SpanKind.CLIENT, attributes }, parent));
  }

  #startTransaction(event: TransactionEvent): void {
    const { isolation, readOnly } = event.mode;
    const attributes = {
      ...targetAttributes(this.#engine),
      ...defined({ 'athanor.transaction.isolation': isolation, 'athanor.transaction.read_only': readOnly }),
    };
    // One that a flush begins outlasts that flush, and so is its sibling.
    const parent = (context.active().getValue(AROUND_FLUSH) as Context | undefined) ?? context.active();
    this.#spans.set(event, this.#tracer.startSpan('transaction', { attributes }, parent));
    event.around((start) => context.with(this.#within(event), start));
  }

  #startFlush(event: FlushEvent): void {
    const parent = this.#within(event.transaction);
    const span = this.#tracer.startSpan('flush', { attributes: targetAttributes(this.#engine) }, parent);
    this.#spans.set(event, span);
    event.around((start) => context.with(trace.setSpan(parent, span).setValue(AROUND_FLUSH, parent), start));
  }

  /** The active context if it lies within a transaction's span, and otherwise one that does. */
  #within(transaction: TransactionEvent | undefined): Context {
    const active = context.active();
    const span = transaction && this.#spans.get(transaction);
    if (!span || active.getValue(TRANSACTION) === transaction) return active;
    return trace.setSpan(active, span).setValue(TRANSACTION, transaction).deleteValue(AROUND_FLUSH);
  }

  #end(event: StatementEvent | TransactionEvent | FlushEvent, error: unknown, attributes: Attributes): void {
    const span = this.#spans.get(event);
    span?.setAttributes({ ...defined(attributes), ...errorAttributes(error) });
    if (error !== undefined) span?.setStatus({ code: SpanStatusCode.ERROR });
    span?.end();
  }
}
