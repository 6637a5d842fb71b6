import { dispatcher } from '@athanor/events';
import { statementNode } from '../compiler/prepared.js';
import type {
  ArrayResult,
  CancelOptions,
  Executable,
  ExecuteOptions,
  Executor,
  Rows,
  StreamOptions,
} from '../dialect/executor.js';
import { ConnectionError, SerializationError } from '../driver/database-errors.js';
import type { MaybePromise } from '../driver/driver.js';
import type { Engine } from './engine.js';
import { emitQuietly } from './events.js';
import type { Link } from './link.js';
import { LinkExecutor, type Purpose } from './link-executor.js';
import { suitsReplica } from './statement-kinds.js';

/** How long a replica that failed is left alone, in milliseconds. */
const REST = 1000;

/** One replica, and whether it answers. */
class Replica {
  readonly engine: Engine;
  readonly #position: number;
  /** While it is set aside: when to look at it again. */
  #retryAt: number | undefined;

  constructor(engine: Engine, position: number) {
    this.engine = engine;
    this.#position = position;
  }

  /** One that was set aside is tried in the background, so that no read waits for a dead server twice. */
  isAvailable(): boolean {
    if (this.#retryAt === undefined) return true;
    if (performance.now() < this.#retryAt) return false;
    this.#retryAt = Number.POSITIVE_INFINITY;
    this.engine.ready().then(
      () => this.#report(undefined),
      (error: unknown) => this.#report(error),
    );
    return false;
  }

  /** Throws, unless another server might answer. A standby ends a query that holds up its replay as a serialization failure. */
  passOver(error: unknown): void {
    if (error instanceof ConnectionError) this.#report(error);
    else if (!(error instanceof SerializationError)) throw error;
  }

  #report(error: unknown): void {
    const available = error === undefined;
    const changed = available !== (this.#retryAt === undefined);
    this.#retryAt = available ? undefined : performance.now() + REST;
    if (changed) emitQuietly(this.engine[dispatcher], 'replicaStatus', { replica: this.#position, available, error });
  }
}

/** Sends queries to the first of its replicas that answers, and all else to the primary. */
class ReplicaReader extends LinkExecutor {
  readonly #primary: Engine;
  readonly #replicas: readonly Replica[];

  constructor(primary: Engine, replicas: readonly Replica[]) {
    super(primary.cache);
    this.#primary = primary;
    this.#replicas = replicas;
  }

  withLink<T>(purpose: Purpose, limits: CancelOptions, work: (link: Link) => MaybePromise<T>): MaybePromise<T> {
    return this.#primary.withLink(purpose, limits, work);
  }

  override execute<Row>(statement: Executable<Row>, options?: ExecuteOptions): Promise<Rows<Row>> {
    return this.#primary.currentTransaction?.execute(statement, options) ?? super.execute(statement, options);
  }

  override stream<Row>(statement: Executable<Row>, options?: StreamOptions): AsyncGenerator<Row, void, undefined> {
    return this.#primary.currentTransaction?.stream(statement, options) ?? super.stream(statement, options);
  }

  override async run(statement: Executable, options?: ExecuteOptions): Promise<ArrayResult> {
    for (const replica of this.#candidates(statement)) {
      try {
        return await replica.engine.run(statement, options);
      } catch (error) {
        replica.passOver(error);
      }
    }
    return this.#primary.run(statement, options);
  }

  override async *batches(
    statement: Executable,
    options?: StreamOptions,
  ): AsyncGenerator<ArrayResult, void, undefined> {
    for (const replica of this.#candidates(statement)) {
      let begun = false;
      try {
        for await (const batch of replica.engine.batches(statement, options)) {
          begun = true;
          yield batch;
        }
        return;
      } catch (error) {
        replica.passOver(error);
        // Another server would repeat the rows that have been handed out.
        if (begun) throw error;
      }
    }
    yield* this.#primary.batches(statement, options);
  }

  *#candidates(statement: Executable): Generator<Replica> {
    if (this.#primary.currentTransaction || !suitsReplica(statementNode(statement))) return;
    for (const replica of this.#replicas) if (replica.isAvailable()) yield replica;
  }
}

/** A reader for each replica, which prefers that one and then those after it. */
export function replicaReaders(primary: Engine, engines: readonly Engine[]): Executor[] {
  const all = engines.map((engine, position) => new Replica(engine, position));
  return all.map((_, first) => new ReplicaReader(primary, [...all.slice(first), ...all.slice(0, first)]));
}
