import type { DriverCursor, DriverField, DriverResult } from '@athanor/core';

/** Steps through a statement. It outlives its connection's loan, so other queries can run between its batches. */
export class SqliteCursor implements DriverCursor {
  readonly detached = true;
  readonly #fields: readonly DriverField[];
  readonly #open: Set<SqliteCursor>;
  #rows: Iterator<unknown>;
  #failure: { readonly error: unknown } | undefined;

  constructor(rows: Iterator<unknown>, fields: readonly DriverField[], open: Set<SqliteCursor>) {
    this.#rows = rows;
    this.#fields = fields;
    this.#open = open.add(this);
  }

  read(count: number): DriverResult {
    if (this.#failure) throw this.#failure.error;
    const rows: unknown[][] = [];
    while (rows.length < count) {
      const next = this.#rows.next();
      if (next.done) {
        // The iterator of node:sqlite would begin again.
        this.#rows = [].values();
        break;
      }
      rows.push(next.value as unknown[]);
    }
    return { rows, rowCount: rows.length, fields: this.#fields };
  }

  /** Reads the rest into memory. The driver allows no write beside an open statement, which might also see that write. */
  drain(): void {
    this.#open.delete(this);
    try {
      this.#rows = this.read(Number.POSITIVE_INFINITY).rows.values();
    } catch (error) {
      this.#failure = { error };
    }
  }

  /** Ends it from outside, so that its reader gets an error and not an early end. */
  abort(error: unknown): void {
    this.#failure = { error };
    this.close();
  }

  close(): void {
    this.#open.delete(this);
    this.#rows.return?.();
  }
}
