import type { DriverQuery, DriverResult, KeySpacing, MaybePromise, TableName } from '@athanor/core';
import { quote } from '../syntax.js';

export type Send = (query: DriverQuery) => MaybePromise<DriverResult>;

const GRANTEE = `concat('''', left(current_user(), char_length(current_user()) - locate('@', reverse(current_user()))),
  '''@''', substring_index(current_user(), '@', -1), '''')`;

const granted = (view: string, where: string): string =>
  `exists (select 1 from information_schema.${view} as p where privilege_type = 'TRIGGER' and grantee = ${GRANTEE} and ${where})`;

/** The catalog hides a table's triggers from an account that could not make one. */
const SEES_TRIGGERS = [
  granted('user_privileges', 'true'),
  granted('schema_privileges', 'cast(t.table_schema as binary) like cast(p.table_schema as binary)'),
  granted(
    'table_privileges',
    'cast(p.table_schema as binary) = t.table_schema and cast(p.table_name as binary) = t.table_name',
  ),
].join(' or ');

/**
 * InnoDB reserves the keys of an insert of plain values all at once, `auto_increment_increment` apart. Only a trigger
 * can give a row another. `vouched` says that there is none that the catalog would hide.
 */
export async function keySpacing(send: Send, { schema, name }: TableName, vouched: boolean): Promise<KeySpacing> {
  const table = schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
  const triggered = `exists (select 1 from information_schema.triggers where event_object_schema = coalesce(?, database())
    and event_object_table = ? and event_manipulation = 'INSERT' and action_timing = 'BEFORE')`;
  // Reading the table keeps others from changing its definition until the transaction ends.
  const sql = `select ${triggered}, engine = 'InnoDB' and (${vouched || SEES_TRIGGERS}), @@auto_increment_increment,
    (select 1 from ${table} limit 0) from information_schema.tables as t where table_schema = coalesce(?, database()) and table_name = ?`;
  const params = [schema ?? null, name, schema ?? null, name];
  const [found, namesake] = (await send({ sql, params, describe: false, bigIntegers: false, reusable: true })).rows;
  const [hasTrigger, isCountable, step] = (found ?? []).map(Number);
  if (hasTrigger) return 'triggered';
  return isCountable && !namesake ? { step: step as number } : false;
}
