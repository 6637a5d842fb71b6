import {
  BoundedMap,
  type DriverQuery,
  type DriverResult,
  type ExpressionNode,
  type KeySpacing,
  type MaybePromise,
  sql,
  type TableName,
} from '@athanor/core';
import type { MysqlError } from '../errors.js';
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

const HAS_TRIGGER = `exists (select 1 from information_schema.triggers where event_object_schema = coalesce(?, database())
  and event_object_table = ? and event_manipulation = 'INSERT' and action_timing = 'BEFORE')`;
const OF_TABLE = 'from information_schema.tables as t where table_schema = coalesce(?, database()) and table_name = ?';
const IS_COUNTER = `exists (select 1 from information_schema.columns where table_schema = coalesce(?, database())
  and table_name = ? and column_name = ? and extra like '%auto_increment%')`;
/** A replica that repeats statements would judge a guard by its own catalog, and stop. */
const MAY_GUARD = `not @@log_bin or @@binlog_format <> 'STATEMENT'`;
const SEVERAL_ROWS_IN_SUBQUERY = 1242;

/** The values of `HAS_TRIGGER` and `OF_TABLE` together. */
const namesOf = ({ schema, name }: TableName): unknown[] => [schema ?? null, name, schema ?? null, name];

/**
 * InnoDB reserves the keys of an insert of plain values all at once, `auto_increment_increment` apart. Only a trigger
 * can give a row another. The first batch for a table asks, and later ones check in the insert itself, which saves a wait.
 */
export class KeyCounting {
  readonly #isCountable: string;
  readonly #known = new BoundedMap<string, KeySpacing | undefined>(256);

  /** `vouched` says that there is no trigger that the catalog would hide. */
  constructor(vouched: boolean) {
    this.#isCountable = `engine = 'InnoDB' and (${vouched || SEES_TRIGGERS})`;
  }

  async spacingOf(table: TableName, column: string, send: Send): Promise<KeySpacing> {
    const quoted = table.schema === undefined ? quote(table.name) : `${quote(table.schema)}.${quote(table.name)}`;
    const counter = `${quoted}.${quote(column)}`;
    const known = this.#known.get(counter);
    if (known) return known;
    // Reading the table keeps others from changing its definition until the transaction ends.
    const question = `select ${IS_COUNTER} and ${this.#isCountable}, ${HAS_TRIGGER}, @@auto_increment_increment,
      ${MAY_GUARD}, (select 1 from ${quoted} limit 0) ${OF_TABLE}`;
    const params = [table.schema ?? null, table.name, column, ...namesOf(table)];
    const query = { sql: question, params, describe: false, bigIntegers: false, reusable: true };
    const [found, namesake] = (await send(query)).rows;
    const [isCountable, hasTrigger, step, mayGuard] = (found ?? []).map(Number);
    if (hasTrigger) return 'triggered';
    if (!isCountable || !step || namesake) return false;
    const failed = ({ cause }: Error): boolean => {
      const isStale = (cause as MysqlError | undefined)?.errno === SEVERAL_ROWS_IN_SUBQUERY;
      if (isStale) this.#known.set(counter, undefined);
      return isStale;
    };
    if (mayGuard) this.#known.set(counter, { step, guard: { key: this.#guardedKey(table, step), failed } });
    return { step };
  }

  /** Null, for which a key is drawn, while the answer holds. Otherwise it has two rows, which is an error. */
  #guardedKey(table: TableName, step: number): ExpressionNode {
    const holds = `select 1 ${OF_TABLE} and not ${HAS_TRIGGER} and ${this.#isCountable} and @@auto_increment_increment = ?`;
    const texts = `(select null union all select null from dual where not exists (${holds}))`.split('?');
    return sql(Object.assign(texts, { raw: texts }), ...namesOf(table), step).node;
  }
}
