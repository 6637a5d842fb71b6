import {
  ConfigurationError,
  type Executor,
  groupConstraints,
  type Reflection,
  type ReflectOptions,
  type SchemaDescription,
  sql,
  type TableDescription,
  type TablePlace,
} from '@athanor/core';
import { quoted, textRows } from './catalog-text.js';
import { describeTable, grammar } from './describe-table.js';
import { OBJECT_KINDS, readObjects } from './objects.js';
import { refine } from './refine.js';
import { typeOf } from './types.js';

async function describeView(executor: Executor, place: TablePlace, schema: string): Promise<TableDescription> {
  const where = sql`table_schema = ${schema} and table_name = ${place.name}`;
  const rows = await textRows(
    executor,
    sql`select column_name, column_type from information_schema.columns where ${where} order by ordinal_position`,
  );
  const [view] = await textRows(executor, sql`select view_definition from information_schema.views where ${where}`);
  const columns = rows.map(([name = '', sqlType = '']) => ({ name, sqlType, type: typeOf(sqlType), nullable: true }));
  return { kind: 'view', ...place, columns, ...groupConstraints([]), triggers: [], definition: view?.[0] ?? '' };
}

async function read(executor: Executor, options: ReflectOptions): Promise<SchemaDescription> {
  const [[defaultSchema = '', folds] = []] = await textRows(executor, sql`select database(), @@lower_case_table_names`);
  const schema = options.schema ?? defaultSchema;
  if (schema === '') throw new ConfigurationError('The URL names no database. End it with /name.', 'INVALID_URL');
  const listed = await textRows(
    executor,
    sql`select table_name, table_type, table_collation from information_schema.tables
      where table_schema = ${schema} and table_type not in ('SEQUENCE', 'TEMPORARY')`,
  );
  const triggers = await textRows(
    executor,
    sql`select event_object_table, trigger_name, action_timing, event_manipulation, action_statement
      from information_schema.triggers where trigger_schema = ${schema} order by action_order, trigger_name`,
  );
  const fold = (name: string): string => (Number(folds) ? name.toLowerCase() : name);
  const own = schema === defaultSchema ? undefined : schema;
  const tables: TableDescription[] = [];
  for (const [name = '', type, collation] of listed) {
    if (fold(name) !== fold(options.name ?? name)) continue;
    const place = { schema: own, name };
    const attached = triggers
      .filter(([owner]) => owner === name)
      .map(([, trigger = '', timing, event, body]) => ({
        name: trigger,
        sql: `create trigger ${quoted({ ...place, name: trigger })} ${timing} ${event} on ${quoted(place)} for each row ${body}`,
      }));
    const table = await (type?.includes('VIEW')
      ? describeView(executor, place, schema)
      : describeTable(executor, place, defaultSchema, collation));
    tables.push({ ...table, triggers: attached });
  }
  tables.sort((a, b) => (a.name < b.name ? -1 : 1));
  return {
    defaultSchema,
    tables,
    enums: [],
    ...(options.objects && (await readObjects(executor, schema, own, tables))),
  };
}

export const reflection: Reflection = {
  lexicon: grammar,
  ignoresCase: ['columns'],
  objectKinds: OBJECT_KINDS,
  read,
  typeOf,
  refine,
};
