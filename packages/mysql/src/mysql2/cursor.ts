import type { DriverCursor, DriverField, DriverResult } from '@athanor/core';
import { describeField, type MysqlField } from '../codecs.js';
import type { MysqlError } from '../errors.js';
import type { RawCommand, RawConnection } from './handles.js';

/** How long the rest of an abandoned result may take to arrive before the query is killed. */
const PATIENCE_MS = 50;

/** A result that is read from the socket only as fast as it is asked for. */
export class MysqlCursor implements DriverCursor {
  /** Resolves when the connection is free again. */
  readonly finished: Promise<void>;
  readonly #raw: RawConnection;
  readonly #kill: () => Promise<void>;
  #rows: unknown[][] = [];
  #fields: DriverField[] = [];
  /** How many rows to hold before the socket is paused. */
  #wanted = 1;
  #discarding = false;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;
  #wake = (): void => {};
  #finish = (): void => {};

  /** `instead` may answer a command's error with another command, which is then read in its place. */
  constructor(
    raw: RawConnection,
    command: RawCommand,
    instead: (error: MysqlError) => RawCommand | undefined,
    kill: () => Promise<void>,
  ) {
    this.#raw = raw;
    this.#kill = kill;
    this.finished = new Promise((resolve) => {
      this.#finish = resolve;
    });
    this.#follow(command).on('error', (error: MysqlError) => {
      try {
        const other = instead(error);
        if (!other) return this.fail(error);
        command.removeAllListeners('end');
        this.#follow(other).on('error', (again) => this.fail(again));
      } catch (refusal) {
        this.fail(refusal);
      }
    });
  }

  async read(count: number): Promise<DriverResult> {
    if (this.#rows.length < count && !this.#ended) {
      this.#wanted = Math.max(count, this.#wanted);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        this.#raw.resume();
      });
    }
    if (this.#failure) throw this.#failure.error;
    const rows = this.#rows.splice(0, count);
    return { rows, rowCount: rows.length, fields: this.#fields };
  }

  /** Reads the rest into memory, since a connection runs one statement at a time. */
  drain(): Promise<void> {
    this.#wanted = Number.POSITIVE_INFINITY;
    if (!this.#ended) this.#raw.resume();
    return this.finished;
  }

  /** Ends it with an error. The driver tells a stream nothing when its connection dies. */
  fail(error: unknown): void {
    if (!this.#ended) this.#failure = { error };
    this.#end();
  }

  async close(): Promise<void> {
    this.#discarding = true;
    this.#rows = [];
    if (this.#ended) return;
    let killing: Promise<void> | undefined;
    const timer = setTimeout(() => {
      killing = this.#kill().catch(() => {});
    }, PATIENCE_MS);
    await this.drain();
    clearTimeout(timer);
    await killing;
  }

  #follow(command: RawCommand): RawCommand {
    return command
      .on('fields', (fields: MysqlField[] | undefined) => {
        this.#fields = fields?.map(describeField) ?? this.#fields;
      })
      .on('result', (row: unknown) => this.#take(row))
      .on('end', () => this.#end());
  }

  #take(row: unknown): void {
    if (this.#discarding || !Array.isArray(row) || this.#rows.push(row) < this.#wanted) return;
    this.#raw.pause();
    this.#wake();
  }

  #end(): void {
    this.#ended = true;
    this.#wake();
    this.#finish();
  }
}
