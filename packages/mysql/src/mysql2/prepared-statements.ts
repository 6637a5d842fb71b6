import type { DriverQuery } from '@athanor/core';
import { sameFamilies } from '@athanor/core/internal';
import type { RawConnection, RawStatement } from './handles.js';

/** The whole server allows 16,382 prepared statements, and a pool that we did not make would keep 16,000 each. */
const MAX_PREPARED = 150;

const [NULL, DATE, TIME, YEAR, VARCHAR, FIRST_STRING, LAST_STRING] = [6, 10, 11, 13, 15, 247, 254];

const holdsText = (type: number): boolean =>
  type === NULL || type === VARCHAR || (type >= FIRST_STRING && type <= LAST_STRING);

/** Whether its parameters would still take their values whole if a column's type were changed to the declared one. */
function outlastsDdl({ families = [] }: DriverQuery, { parameters }: RawStatement): boolean {
  return parameters.every(({ columnType }, i) => {
    if (families[i] === 'text' || families[i] === 'varchar') return holdsText(columnType);
    return families[i] !== 'timestamp' || ![DATE, TIME, YEAR].includes(columnType);
  });
}

/** The statements that one connection keeps prepared: those that were used last. */
export class PreparedStatements {
  readonly #raw: RawConnection;
  readonly #options: object;
  /** By text, with what their parameters stood for. */
  readonly #kept = new Map<string, DriverQuery['families']>();

  constructor(raw: RawConnection, options: object) {
    this.#raw = raw;
    this.#options = options;
  }

  /** Closes a statement of the same text that was prepared for other values, as it was for a table that has been made anew. */
  aboutToUse({ sql, families }: DriverQuery): void {
    const before = this.#kept.get(sql);
    if (before && !sameFamilies(before, families)) this.close(sql);
  }

  /** Keeps or closes a statement that has just run. */
  used(query: DriverQuery, statement: RawStatement | undefined): void {
    const { sql, reusable } = query;
    const worthKeeping = this.#kept.delete(sql) || (reusable && statement && outlastsDdl(query, statement));
    if (worthKeeping) this.#kept.set(sql, query.families);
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
