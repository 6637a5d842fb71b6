import type { DriverQuery, DriverResult, MaybePromise, TableName } from '@athanor/core';
import { quote } from '../quote.js';

export type Send = (query: DriverQuery) => MaybePromise<DriverResult>;

/** A key that is the rowid itself is the only one with no index. */
const ROWID_TABLES = `select t.schema, t.type = 'table' and not t.wr
  and (select count(*) = 1 and max(name = ? collate nocase) from pragma_table_info(t.name, t.schema) where pk)
  and not exists (select 1 from pragma_index_list(t.name, t.schema) where origin = 'pk')
  from pragma_table_list(?) as t where t.schema = coalesce(?, t.schema) collate nocase`;

/**
 * Whether an insert gives a column consecutive numbers. SQLite gives each row the highest rowid plus one, unless that
 * would overflow. So it does if the column is the rowid, and no trigger or conflict clause can add or drop a row between.
 */
export async function countsKeys(send: Send, { schema, name }: TableName, column: string): Promise<boolean> {
  const ask = async (sql: string, ...params: unknown[]): Promise<unknown[][]> =>
    (await send({ sql, params, describe: false, bigIntegers: false, reusable: true })).rows;
  const [found, namesake] = await ask(ROWID_TABLES, column, name, schema ?? null);
  if (!found?.[1] || namesake) return false;
  const home = quote(found[0] as string);
  const meddlers = `select 1 from (select * from ${home}.sqlite_schema union all select * from temp.sqlite_schema)
    where tbl_name = ? collate nocase and (type = 'trigger' or sql like '%conflict%')`;
  const high = `select 1 from ${home}.${quote(name)} where ${quote(column)} > 1e15`;
  return (await ask(`select 1 where not exists (${meddlers}) and not exists (${high})`, name)).length > 0;
}
