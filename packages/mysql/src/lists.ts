import {
  type ColumnType,
  type Compiler,
  type ExpressionNode,
  type InNode,
  type ListExpansion,
  type ListNode,
  storedType,
  type TableColumn,
  walk,
} from '@athanor/core';
import type { Server } from './server.js';
import { castName, castSql, exactCastName } from './syntax.js';

/** Above this many values a list is sent as JSON, so that several lists still fit the 65,535 parameters of a statement. */
const MAX_EXPANDED = 20_000;
/** Up to this length, a list is padded to a power of two, so that few different statements are prepared. */
const MAX_PADDED = 1024;

/** The SQL types of those that a cast calls by another name. */
const LISTED_TYPES: Readonly<Record<string, string>> = { signed: 'bigint', unsigned: 'decimal(20,0)' };

/** What is needed to write one column of a list. */
interface ListColumn {
  readonly type: ColumnType;
  /** The table column that gives it a collation, and its table, as SQL. */
  readonly origin: readonly [string, string] | undefined;
}

function parameters(
  columns: readonly ListColumn[],
  rows: readonly (readonly unknown[])[],
  bind: (value: unknown) => string,
): string {
  const casts = columns.map(({ type }) => exactCastName(type));
  const length = rows.length > MAX_PADDED ? rows.length : 2 ** Math.ceil(Math.log2(rows.length));
  const items = Array.from({ length }, (_, at) => {
    const values = (rows[at] ?? rows[0])!.map((value, i) => (casts[i] ? castSql(bind(value), casts[i]) : bind(value)));
    return values.length > 1 ? `(${values.join(', ')})` : values[0];
  });
  return items.join(', ');
}

const asJsonString = (value: unknown): string =>
  value instanceof Uint8Array ? Buffer.from(value).toString('hex') : String(value);

function textOrBytes(unquoted: string, type: ColumnType, values: readonly unknown[]): string {
  if (storedType(type).family === 'blob') return `unhex(${unquoted})`;
  // MySQL 8 unites a column that is not Unicode only with text that is sure to fit it.
  return values.every((value) => /^\p{ASCII}*$/u.test(value as string)) ? `convert(${unquoted} using ascii)` : unquoted;
}

/** In ASCII it yields to any collation, where the connection's own would clash with that of JSON. */
const NO_TEXT = "_ascii''";

/** A literal of each family that is not text or bytes. */
const ANY_VALUE: Readonly<Record<string, string>> = {
  ...{ integer: '0', bigint: '0', boolean: '0', decimal: '0', double: '0e0' },
  ...{ timestamp: "timestamp '2000-01-01 00:00:00'", date: "date '2000-01-01'", time: "time '00:00:00'" },
};

/**
 * A union with no rows of the real columns gives text their collation, and the union's result is indexed,
 * where a bare `json_table` would be read again for every row.
 */
function jsonRows(
  columns: readonly ListColumn[],
  rows: readonly (readonly unknown[])[],
  bind: (value: unknown) => string,
): string {
  const parts = columns.map(({ type, origin }, i) => {
    const name = castName(type);
    // MySQL 8 reads a JSON number inexactly, so a double travels as a string.
    if (name === 'double') return { declared: 'char(32)', value: `cast(c${i} as double)`, model: 'null' };
    if (name) return { declared: LISTED_TYPES[name] ?? name, value: `c${i}`, model: 'null' };
    const longest = rows.reduce((most, row) => Math.max(most, (row[i] as string).length), 1);
    const value = textOrBytes(
      // With no column to give it one, it takes the collation that a parameter has.
      origin ? `json_unquote(c${i})` : `cast(json_unquote(c${i}) as char)`,
      type,
      rows.map((row) => row[i]),
    );
    const model = origin ? `(select left(${origin[0]}, ${longest}) from ${origin[1]} where false)` : 'null';
    return { declared: 'json', value: `left(${value}, ${longest})`, model };
  });
  const json = JSON.stringify(rows.map((row) => row.map(asJsonString)));
  const declarations = parts.map(({ declared }, i) => `c${i} ${declared} path '$[${i}]'`).join(', ');
  // If a tuple's columns could be null, MySQL 8.4 would look it up by its first item alone.
  const filled = (sql: string, i: number): string =>
    columns.length > 1 ? `ifnull(${sql}, ${ANY_VALUE[storedType(columns[i]!.type).family] ?? NO_TEXT})` : sql;
  const models = parts.map(({ model }, i) => `${filled(model, i)} as c${i}`).join(', ');
  const values = parts.map(({ value }, i) => filled(value, i)).join(', ');
  return `select * from (select ${models} from dual where false union select ${values} from json_table(${bind(json)}, '$[*]' columns (${declarations})) as items) as listed`;
}

const isTime = (type: ColumnType): boolean => storedType(type).family === 'time';

function expansion(columns: readonly ListColumn[], tuples: boolean, server: Server): ListExpansion {
  // On MySQL, a prepared list of times matches nothing.
  const hasTimes = server.kind === 'mysql' && columns.some(({ type }) => isTime(type));
  const isUuid = columns.map(({ type }) => storedType(type).family === 'uuid');
  const inCapitals = (row: readonly unknown[]): unknown[] =>
    row.map((value, i) => (isUuid[i] ? String(value).toUpperCase() : value));
  return (items, bind) => {
    const given = (tuples ? items : items.map((item) => [item])) as unknown[][];
    const rows = server.hasCapitalUuids && isUuid.includes(true) ? [...given, ...given.map(inCapitals)] : given;
    if (rows.length === 0) return `select ${columns.map(() => 'null').join(', ')} from dual where false`;
    return (hasTimes || rows.length * columns.length > MAX_EXPANDED ? jsonRows : parameters)(columns, rows, bind);
  };
}

function originOf(node: ExpressionNode, c: Compiler): ListColumn['origin'] {
  let column: TableColumn | undefined;
  walk(node, (part) => {
    if (part.kind === 'column' && ['text', 'varchar', 'uuid', 'enum', 'blob'].includes(storedType(part.type).family))
      column ??= part.column;
  });
  return column && [c.identifier(column.name), c.qualified(c.locate(column.table))];
}

/** `operand in (…)`, for a list of values. */
export function inList({ operand, negated }: InNode, list: ListNode, c: Compiler, server: Server): string {
  const items = operand.kind === 'tuple' ? operand.items : [operand];
  const columns = items.map((node, i) => ({ type: list.types[i] as ColumnType, origin: originOf(node, c) }));
  return `${c.operand(operand)} ${negated ? 'not in' : 'in'} (${c.expandList(list, expansion(columns, list.tuples, server))})`;
}
