import type { DriverQuery } from '@athanor/core';
import { sameFamilies } from '@athanor/core/internal';
import type { RawConnection, RawStatement } from './handles.js';

/** The whole server allows 16,382 prepared statements, and a pool that we did not make would keep 16,000 each. */
const MAX_PREPARED = 150;

const [NULL, DATE, TIME, YEAR, VARCHAR, FIRST_STRING, LAST_STRING] = [6, 10, 11, 13, 15, 247, 254];

/** Tiny, short, long and long long. */
const INTEGERS = [1, 2, 3, 8];

const holdsText = (type: number): boolean =>
  type === NULL || type === VARCHAR || (type >= FIRST_STRING && type <= LAST_STRING);

/** Whether its parameters would still take their values whole if a column's type were changed to the declared one. */
function outlastsDdl({ families = [] }: DriverQuery, { parameters }: RawStatement): boolean {
  return parameters.every(({ columnType }, i) => {
    if (families[i] === 'text' || families[i] === 'varchar') return holdsText(columnType);
    return families[i] !== 'timestamp' || ![DATE, TIME, YEAR].includes(columnType);
  });
}

interface Kept {
  /** What its parameters stood for. */
  readonly families: DriverQuery['families'];
  /** The positions of those that the server takes for integers. */
  readonly integers: readonly number[];
}

function keptOf({ families }: DriverQuery, { parameters }: RawStatement): Kept {
  return { families, integers: [...parameters.keys()].filter((at) => INTEGERS.includes(parameters[at]!.columnType)) };
}

/** The statements that one connection keeps prepared: those that were used last. */
export class PreparedStatements {
  readonly #raw: RawConnection;
  readonly #options: object;
  /** By text. */
  readonly #kept = new Map<string, Kept>();

  constructor(raw: RawConnection, options: object) {
    this.#raw = raw;
    this.#options = options;
  }

  /**
   * The values to execute a statement with. It closes one of the same text that was prepared for other values, as it was
   * for a table that has been made anew.
   */
  valuesFor({ sql, params, families }: DriverQuery): readonly unknown[] {
    const kept = this.#kept.get(sql);
    if (kept && !sameFamilies(kept.families, families)) this.close(sql);
    else if (kept?.integers.length) {
      // mysql2 takes ten times as long to write such a parameter from a number. The server makes the same of its digits.
      const values = params.slice();
      for (const at of kept.integers) if (Number.isSafeInteger(values[at])) values[at] = String(values[at]);
      return values;
    }
    return params;
  }

  /** Keeps or closes a statement that has just run. */
  used(query: DriverQuery, statement: RawStatement | undefined): void {
    const { sql, reusable } = query;
    const known = this.#kept.get(sql);
    this.#kept.delete(sql);
    if (known) this.#kept.set(sql, known);
    else if (reusable && statement && outlastsDdl(query, statement)) this.#kept.set(sql, keptOf(query, statement));
    else this.close(sql);
    if (this.#kept.size > MAX_PREPARED) this.close(this.#kept.keys().next().value as string);
  }

  close(sql: string): void {
    this.#kept.delete(sql);
    this.#raw.unprepare({ ...this.#options, sql });
  }

  /** Closes them all, and says whether there were any. */
  closeAll(): boolean {
    const all = [...this.#kept.keys()];
    for (const sql of all) this.close(sql);
    return all.length > 0;
  }
}
