import { Prepared } from '../compiler/prepared.js';
import { DatabaseError } from '../driver/database-errors.js';
import type { KeySpacing } from '../driver/driver.js';
import { UnsupportedFeatureError } from '../errors.js';
import { defaultedColumns } from '../expression/assignments.js';
import type { ExpressionNode, InsertNode } from '../model/nodes.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import { matchByKey, readBack } from './keys.js';
import { inParts } from './parts.js';
import {
  advanceCounters,
  type Columns,
  checkBatch,
  flatten,
  joined,
  projectionFor,
  type Row,
  sendPart,
  slotFor,
  template,
  transpose,
  type Writer,
} from './writer.js';

const COLUMNAR_ROWS = 10_000;
/** From this many rows on, asking whether their keys can be counted costs less than returning them. */
const COUNTED_ROWS = 500;
/** And from this many on, less than inserting them one by one. */
const COUNTED_ROWS_WITHOUT_RETURNING = 3;

type ValuesNode = InsertNode & { readonly rows: readonly ExpressionNode[][] };

function valuesNode(table: Table, columns: Columns, count: number, returning: Columns): ValuesNode {
  return {
    kind: 'insert',
    target: table.node,
    columns,
    rows: Array.from({ length: count }, (_, row) =>
      columns.map((column, i) => slotFor(column, row * columns.length + i, true)),
    ),
    query: undefined,
    conflict: undefined,
    returning: projectionFor(returning),
  };
}

function valuesInsert(table: Table, columns: Columns, count: number, returning: Columns): Prepared {
  return template(table, `insert ${count}`, [columns, returning], () => valuesNode(table, columns, count, returning));
}

/** An insert in which the first row's key is `key`, and those of the others are left to the counter. */
function guardedInsert(counter: TableColumn, columns: Columns, count: number, key: ExpressionNode): Prepared {
  const node = valuesNode(counter.table, columns, count, []);
  const rows = node.rows.map((row, index) => [index === 0 ? key : undefined, ...row]);
  return new Prepared({ ...node, columns: [counter, ...columns], rows });
}

const rowsPerInsert = ({ dialect: { limits } }: Writer, columns: Columns): number =>
  Math.min(limits.batchRows, Math.floor(limits.parameters / columns.length));

/** Inserts in as few statements as fit, and gives what each returned. */
async function insertChunks(
  writer: Writer,
  table: Table,
  columns: Columns,
  rows: readonly Row[],
  returning: Columns,
  singly = false,
): Promise<unknown[][][]> {
  const { columnar, capabilities, name } = writer.dialect;
  const together = !singly && rows.length > 1 && (columns.length > 0 || capabilities.defaultInValues);
  const arrays =
    together && columnar
      ? template(table, `insert ${name}`, [columns, returning], () => columnar.insert(table, columns, returning))
      : undefined;
  const most = arrays ? COLUMNAR_ROWS : together ? rowsPerInsert(writer, columns) : 1;
  // The rows may yet be read back, or a counter advanced past their keys.
  const isFollowedUp = !capabilities.insertReturning || columns.some(({ autoIncrement }) => autoIncrement);
  return inParts(rows, most, async (part) => {
    const isAll = part.length === rows.length && !isFollowedUp;
    const result = await (arrays
      ? sendPart(writer, arrays, transpose(part, columns.length), isAll)
      : sendPart(writer, valuesInsert(table, columns, part.length, returning), flatten(part), isAll));
    if (returning.length > 0 && result.rows.length !== part.length) throw unmatched(table);
    return result.rows;
  });
}

function unmatched(table: Table): DatabaseError {
  return new DatabaseError(
    `The rows stored in ${table.name} do not match those inserted. A trigger may have skipped a row or changed its key.`,
  );
}

function complete(table: Table, rows: (unknown[] | undefined)[]): unknown[][] {
  if (rows.includes(undefined)) throw unmatched(table);
  return rows as unknown[][];
}

/**
 * Inserts with no RETURNING, and works out each statement's keys from the one that it reports. Unspaced keys go singly.
 * It gives undefined, having stored nothing, if the spacing was remembered and no longer holds.
 */
async function insertCounting(
  writer: Writer,
  counter: TableColumn,
  columns: Columns,
  rows: readonly Row[],
  spacing: Exclude<KeySpacing, 'triggered'>,
): Promise<unknown[][] | undefined> {
  const { table, type } = counter;
  const { step = 1, guard } = typeof spacing === 'object' ? spacing : {};
  const keys: unknown[][] = [];
  const insert = async (part: readonly Row[]): Promise<void> => {
    const statement =
      guard && keys.length === 0
        ? guardedInsert(counter, columns, part.length, guard.key)
        : valuesInsert(table, columns, part.length, []);
    const { rowCount, insertId } = await writer.insert(statement, flatten(part));
    const reported = spacing === true ? insertId !== undefined : Boolean(insertId);
    if (rowCount !== part.length || !reported) throw unmatched(table);
    const first = (insertId as bigint) - BigInt(spacing === true ? part.length - 1 : 0);
    const start = type.family === 'bigint' ? undefined : Number(first);
    for (let i = 0; i < part.length; i++)
      keys.push([counter.check(start === undefined ? first + BigInt(i * step) : start + i * step)]);
  };
  try {
    await inParts(rows, spacing ? rowsPerInsert(writer, columns) : 1, insert);
  } catch (error) {
    if (keys.length === 0 && guard?.failed(error as Error)) return undefined;
    throw error;
  }
  return keys;
}

async function insertReturning(
  writer: Writer,
  table: Table,
  columns: Columns,
  rows: readonly Row[],
  returning: Columns,
  known: Columns | undefined,
): Promise<unknown[][]> {
  const counter = table.columns.find((column) => column.autoIncrement && !columns.includes(column));
  const onlyKeys = returning.length === 1 && returning[0] === counter && counter?.type.family === 'integer';
  const spacing = onlyKeys && rows.length >= COUNTED_ROWS && columns.length > 0 && (await writer.countsKeys(counter));
  const counted = spacing && spacing !== 'triggered' && (await insertCounting(writer, counter, columns, rows, spacing));
  if (counted) return counted;
  // A statement returns its rows in the order of its values. Its keys tell nothing: a trigger or a sequence may give any.
  if (counter) return joined(await insertChunks(writer, table, columns, rows, returning));
  if (!known || rows.length === 1) return joined(await insertChunks(writer, table, columns, rows, returning, true));
  const stored = joined(await insertChunks(writer, table, columns, rows, [...known, ...returning]));
  return complete(table, matchByKey(writer, known, keysOf(known, columns, rows), stored));
}

function keysOf(key: Columns, columns: Columns, rows: readonly Row[]): Row[] {
  const positions = key.map((column) => columns.indexOf(column));
  return rows.map((row) => positions.map((at) => row[at]));
}

async function insertThenRead(
  writer: Writer,
  table: Table,
  columns: Columns,
  rows: readonly Row[],
  returning: Columns,
  known: Columns | undefined,
): Promise<unknown[][]> {
  const counter = table.columns.find((column) => column.autoIncrement && !columns.includes(column));
  const isFew = rows.length < COUNTED_ROWS_WITHOUT_RETURNING;
  const spacing = counter !== undefined && !isFew && (await writer.countsKeys(counter));
  const goesByCounter = counter !== undefined && (isFew || spacing !== false);
  if (known && !goesByCounter) {
    await insertChunks(writer, table, columns, rows, []);
    return complete(table, await readBack(writer, table, known, keysOf(known, columns, rows), returning));
  }
  if (!counter) {
    const feature = `reading back rows of ${table.name} whose key the database makes`;
    throw new UnsupportedFeatureError(writer.dialect.name, feature, 'Give the key a function as its default.');
  }
  const keys = await insertCounting(writer, counter, columns, rows, spacing !== 'triggered' && spacing);
  if (!keys) return insertThenRead(writer, table, columns, rows, returning, known);
  if (returning.length === 1 && returning[0] === counter) return keys;
  return complete(table, await readBack(writer, table, [counter], keys, returning));
}

export async function insertRows(
  writer: Writer,
  table: Table,
  given: Columns,
  values: readonly Row[],
  returning: Columns,
): Promise<unknown[][]> {
  checkBatch(table, given, returning, values, given.length);
  const defaulted = defaultedColumns(table, given);
  const fallback = (column: TableColumn): unknown =>
    column.default?.source === 'sql' ? undefined : column.default?.get();
  const columns = [...given, ...defaulted];
  const rows = defaulted.length > 0 ? values.map((row) => [...row, ...defaulted.map(fallback)]) : values;

  let stored: unknown[][] = [];
  if (returning.length === 0) {
    await insertChunks(writer, table, columns, rows, []);
  } else {
    const known = table.uniqueKeys.find(
      (key) =>
        key.every((column) => columns.includes(column) && !column.nullable) &&
        !table.indexes.some((index) => index.where && index.columns === key),
    );
    const insert = writer.dialect.capabilities.insertReturning ? insertReturning : insertThenRead;
    stored = await insert(writer, table, columns, rows, returning, known);
  }
  await advanceCounters(writer, table, columns);
  return stored;
}
