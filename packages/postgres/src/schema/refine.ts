import { type Executor, passThroughType, sql, type TableDescription } from '@athanor/core';
import { quote } from '../syntax.js';

const ASSIGNMENT =
  /(?:(?:;|\b(?:begin|then|else|loop))\s*(?:--.*\s*)*new\."?([^\s":=]+)"?\s*:?=|\binto\s+new\."?(\w+))/gi;

/** The columns that a trigger's function assigns to, or that a built-in one is told to fill, in lower case. */
async function setByTriggers(executor: Executor, table: string): Promise<(string | undefined)[]> {
  const { rows } = await executor.run(sql`select f.prosrc, pg_get_triggerdef(g.oid) from pg_trigger g
    join pg_proc f on f.oid = g.tgfoid where g.tgrelid = to_regclass(${table}) and not g.tgisinternal`);
  const names = (rows as [string, string][]).flatMap(([body, trigger]) => [
    ...Array.from(body.matchAll(ASSIGNMENT), ([, assigned, selected]) => assigned ?? selected),
    /(?:tsvector_update_trigger\w*|moddatetime)\('([^']+)'/.exec(trigger)?.[1],
  ]);
  return names.map((name) => name?.toLowerCase());
}

/** A table as it is best declared. An array that was declared with several dimensions is kept as its text. */
export async function refine(executor: Executor, table: TableDescription): Promise<TableDescription> {
  if (table.kind === 'view') return table;
  const name = [...(table.schema ? [table.schema] : []), table.name].map(quote).join('.');
  const set = table.triggers.length > 0 ? await setByTriggers(executor, name) : [];
  const hasArrays = table.columns.some(({ type }) => type.family === 'array');
  const query = sql`select attname from pg_attribute where attrelid = to_regclass(${name}) and attndims > 1`;
  const nested = hasArrays ? (await executor.run(query)).rows.flat() : [];
  const columns = table.columns.map((column) => ({
    ...column,
    type: nested.includes(column.name) ? passThroughType(column.sqlType) : column.type,
    setByTrigger: set.includes(column.name.toLowerCase()),
  }));
  return { ...table, columns };
}
