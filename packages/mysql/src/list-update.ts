// A batch update as a join with `json_table`. One parameter carries all the rows, which the server reads far faster than
// the branches of a `case`.

import {
  type ColumnType,
  type ExpressionNode,
  isNumeric,
  type ListNode,
  type RawNode,
  sql,
  storedType,
  type Table,
  type TableColumn,
  type UpdateNode,
} from '@athanor/core';
import { castSql, exactCastName } from './syntax.js';

const BATCH = 'athanor_batch';
const TEXT = 'longtext character set utf8mb4';
const SHORT_TEXT = 'varchar(100) character set ascii';

/** How a value of each family is taken out of the JSON. Only an integer is a number there, since MySQL reads others inexactly. */
const DECLARED: Readonly<Record<string, string>> = {
  ...{ integer: 'bigint', boolean: 'bigint', text: TEXT, varchar: TEXT, enum: TEXT, uuid: SHORT_TEXT },
  ...{ bigint: SHORT_TEXT, decimal: SHORT_TEXT, double: SHORT_TEXT },
  ...{ timestamp: SHORT_TEXT, date: SHORT_TEXT, time: SHORT_TEXT },
};

const familyOf = (type: ColumnType): string => (storedType(type).details.native ? 'native' : storedType(type).family);

/** The value as a parameter would give it. */
function given({ type }: TableColumn, index: number): RawNode {
  const cast = familyOf(type) === 'double' ? 'double' : exactCastName(type);
  const column = `${BATCH}.athanor_${index}`;
  return { kind: 'raw', type, parts: [cast ? castSql(column, cast) : column] };
}

/** Beside its column, a number takes the type that it has in a small batch. An `enum` would take a bare one for a position. */
function assigned(column: TableColumn, index: number): ExpressionNode {
  const value = given(column, index);
  if (!isNumeric(storedType(column.type)) && familyOf(column.type) !== 'boolean') return value;
  return { ...value, parts: ['case when true then ', value, ' else ', column.node, ' end'] };
}

/** Rows as objects that leave out their nulls, which some versions of MariaDB would read as text. */
export function packRows({ types }: ListNode): (rows: unknown[][]) => string {
  const isNumber = types.map((type) => DECLARED[familyOf(type)] === 'bigint');
  return (rows) => {
    const objects = rows.map((row) => {
      const object: Record<number, unknown> = {};
      for (let at = 0; at < row.length; at++)
        if (row[at] !== null) object[at] = isNumber[at] ? row[at] : String(row[at]);
      return object;
    });
    return JSON.stringify(objects);
  };
}

/** It declines keys of text, which would lose their column's collation, and values that JSON does not carry. */
export function listUpdate(
  table: Table,
  set: readonly TableColumn[],
  keys: readonly TableColumn[],
): UpdateNode | undefined {
  const hasNumericKeys = keys.every(({ type }) => ['integer', 'bigint'].includes(familyOf(type)));
  if (!hasNumericKeys || !set.every(({ type }) => familyOf(type) in DECLARED)) return undefined;
  const columns = [...set, ...keys];
  const rows: ListNode = {
    kind: 'list',
    types: [...set.map(({ type }) => type), ...keys.map(({ type }) => type.compared)],
    tuples: true,
    values: undefined,
    placeholder: 0,
    subjects: columns.map(({ label }) => label),
    column: set[0]!.node,
  };
  const declarations = columns.map(
    ({ type }, index) => `athanor_${index} ${DECLARED[familyOf(type)]} path '$."${index}"' error on error`,
  );
  const matches = keys.flatMap((key, index) => [
    index === 0 ? '' : ' and ',
    key.node,
    ' = ',
    given(key, set.length + index),
  ]);
  return {
    kind: 'update',
    target: table.node,
    set: set.map((column, index) => ({ column, value: assigned(column, index) })),
    from: { ...sql``.node, parts: ['json_table(', rows, `, '$[*]' columns (${declarations.join(', ')})) as ${BATCH}`] },
    where: { ...sql``.node, parts: matches },
    allRows: false,
    returning: undefined,
  };
}
