import {
  DatabaseError,
  type Executor,
  type ObjectDescription,
  type SchemaDescription,
  sql,
  type TableDescription,
} from '@athanor/core';
import { quote, quoted, textRows } from './catalog-text.js';

/** The kinds of which `readObjects` gives every one that the account may see. */
export const OBJECT_KINDS: readonly string[] = ['view', 'trigger', 'function', 'procedure', 'event', 'sequence'];

/** Which column of `show create` holds the statement. */
const STATEMENT_AT: Readonly<Record<string, number>> = { view: 1, sequence: 1, function: 2, procedure: 2, event: 3 };

/** Without the account that made it, which another server does not have, and without what is so anyway. */
function portable(statement: string): string {
  return statement
    .replace(/^CREATE ALGORITHM=UNDEFINED /, 'CREATE ')
    .replace(/^(CREATE (?:ALGORITHM=\w+ )?)DEFINER=([`"]).*?\2(?:@\2.*?\2)? (?:SQL SECURITY DEFINER )?/, '$1');
}

/** The statements that make all that a database holds besides its tables. `prefix` is its name, unless it is the connection's own. */
export async function readObjects(
  executor: Executor,
  schema: string,
  prefix: string | undefined,
  tables: readonly TableDescription[],
): Promise<Pick<SchemaDescription, 'objects' | 'notes'>> {
  const label = (name: string): string => (prefix ? `${prefix}.${name}` : name);
  const listed = [
    ...(await textRows(
      executor,
      sql`select table_type, table_name from information_schema.tables
      where table_schema = ${schema} and table_type in ('SEQUENCE', 'VIEW') order by 1, 2`,
    )),
    ...(await textRows(
      executor,
      sql`select routine_type, routine_name from information_schema.routines
      where routine_schema = ${schema} order by 1, 2`,
    )),
    ...(await textRows(
      executor,
      sql`select 'event', event_name from information_schema.events
      where event_schema = ${schema} order by 2`,
    )),
  ];
  const objects: ObjectDescription[] = [];
  const notes: string[] = [];
  for (const [type = '', name = ''] of listed) {
    const kind = type.toLowerCase();
    const place = quoted({ schema: prefix, name });
    const [row] = await textRows(executor, `show create ${kind} ${place}`).catch((error) => {
      if (!(error instanceof DatabaseError) || error.constructor !== DatabaseError) throw error;
      return [];
    });
    const statement = portable(row?.[STATEMENT_AT[kind] ?? -1] ?? '');
    const placed = statement.includes(place) ? statement : statement.replace(quote(name), () => place);
    if (statement) objects.push({ name: label(name), create: [placed] });
    else notes.push(`Not declared: the ${kind} ${label(name)}, whose SQL the server does not show to this account.`);
  }
  const triggers = tables
    .flatMap((table) => table.triggers)
    .map(({ name, sql: text }) => ({ name: label(name), create: [text] }));
  return { objects: [...objects, ...triggers], notes };
}
