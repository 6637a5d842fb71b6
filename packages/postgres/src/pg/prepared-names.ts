import type { PgClient } from './handles.js';

const MAX_NAMES = 300;
const PREPARABLE = /^(select|insert|update|delete|with)\b/;

// Behind a pooler, a name that two clients shared would run the other's statement.
const prefix = `athanor_${Math.random().toString(36).slice(2, 12)}_`;
let serial = 0;

/** The named statements of one connection. They are dropped together, between loans, when full or out of date. */
export class PreparedNames {
  readonly #names = new Map<string, string>();
  #schemaVersion = 0;

  /** The name for a text, or undefined to send it unnamed. */
  nameFor(sql: string, schemaVersion: number): string | undefined {
    if (this.#names.size === 0) this.#schemaVersion = schemaVersion;
    if (this.#schemaVersion !== schemaVersion) return undefined;
    const known = this.#names.get(sql);
    if (known || this.#names.size >= MAX_NAMES || !PREPARABLE.test(sql)) return known;
    const name = prefix + (++serial).toString(36);
    this.#names.set(sql, name);
    return name;
  }

  /** Forgets all names if it is time to, and returns the SQL that drops them on the server. */
  sweep(client: PgClient, schemaVersion: number): string | undefined {
    if (this.#names.size === 0 || (this.#names.size < MAX_NAMES && this.#schemaVersion === schemaVersion))
      return undefined;
    for (const name of this.#names.values()) delete client.connection?.parsedStatements?.[name];
    this.#names.clear();
    // By prefix, since a name whose statement failed to parse does not exist, and the application's own must stay.
    return `do $$ declare n text; begin for n in select name from pg_prepared_statements where starts_with(name, '${prefix}')
      loop execute format('deallocate %I', n); end loop; end $$`;
  }
}
