import type { DriverQuery, TypeFamily } from '@athanor/core';
import { sameFamilies } from '@athanor/core/internal';
import type { PgClient } from './handles.js';

const MAX_NAMES = 300;
const PREPARABLE = /^(select|insert|update|delete|with)\b/;

const TEXT = /^(text|character varying|citext)(\[\])?$/;

/** The types of parameter that take such values whole. Values of the other families are whole in any, or are refused. */
const WHOLE_IN: Readonly<Partial<Record<TypeFamily, RegExp>>> = {
  text: TEXT,
  varchar: TEXT,
  timestamp: /^(timestamp|text)/,
  double: /^(double precision|numeric|text)/,
  decimal: /^(numeric|text)/,
};

// Behind a pooler, a name that two clients shared would run the other's statement.
const prefix = `athanor_${Math.random().toString(36).slice(2, 12)}_`;
let serial = 0;

/**
 * A named statement. It keeps the types that the server first chose for its parameters. If one of those is not the
 * declared type, and the column is then changed to that, values would still be converted on the way: `'00501'` to 501.
 */
export class NamedStatement {
  readonly name = prefix + (++serial).toString(36);
  /** Whether it may be run again. Undefined until its types have been looked at. */
  fit: boolean | undefined;

  /** What its parameters stand for. */
  readonly families: DriverQuery['families'];

  constructor({ families }: DriverQuery) {
    this.families = families;
    if (!families?.some((family) => WHOLE_IN[family])) this.fit = true;
  }

  /** The query for the types of its parameters, in order. */
  get typesQuery(): string {
    return `select unnest(parameter_types)::text from pg_prepared_statements where name = '${this.name}'`;
  }

  judge(types: readonly unknown[][]): void {
    this.fit = types.every(([type], i) => WHOLE_IN[this.families?.[i] as TypeFamily]?.test(String(type)) ?? true);
  }
}

/** The named statements of one connection. They are dropped together, between loans, when full or out of date. */
export class PreparedNames {
  readonly #statements = new Map<string, NamedStatement>();
  #schemaVersion = 0;

  /** The named statement for a query, or undefined to send it unnamed. */
  statementFor(query: DriverQuery, schemaVersion: number): NamedStatement | undefined {
    if (this.#statements.size === 0) this.#schemaVersion = schemaVersion;
    if (this.#schemaVersion !== schemaVersion) return undefined;
    const known = this.#statements.get(query.sql);
    if (known) return known.fit !== false && sameFamilies(known.families, query.families) ? known : undefined;
    if (this.#statements.size >= MAX_NAMES || !PREPARABLE.test(query.sql)) return undefined;
    const statement = new NamedStatement(query);
    this.#statements.set(query.sql, statement);
    return statement;
  }

  /** Forgets all names if it is time to, and returns the SQL that drops them on the server. */
  sweep(client: PgClient, schemaVersion: number): string | undefined {
    const { size } = this.#statements;
    if (size === 0 || (size < MAX_NAMES && this.#schemaVersion === schemaVersion)) return undefined;
    for (const { name } of this.#statements.values()) delete client.connection?.parsedStatements?.[name];
    this.#statements.clear();
    // By prefix, since a name whose statement failed to parse does not exist, and the application's own must stay.
    return `do $$ declare n text; begin for n in select name from pg_prepared_statements where starts_with(name, '${prefix}')
      loop execute format('deallocate %I', n); end loop; end $$`;
  }
}
