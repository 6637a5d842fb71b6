import { Prepared } from '../compiler/prepared.js';
import type { Dialect } from '../dialect/dialect.js';
import type { ArrayResult, Executable } from '../dialect/executor.js';
import type { PlaceholderValues } from '../dialect/slots.js';
import { BoundedMap } from '../driver/bounded-map.js';
import type { DriverResult, KeySpacing, MaybePromise } from '../driver/driver.js';
import { InvalidValueError, StatementError } from '../errors.js';
import { writableColumn } from '../expression/assignments.js';
import type { PlaceholderNode, Projection, StatementNode } from '../model/nodes.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import { physicalName, type TableTranslation } from '../model/translation.js';

/** A connection in a transaction, which a batch write has to itself. */
export interface Writer {
  readonly dialect: Dialect;
  readonly translation: TableTranslation | undefined;
  send(statement: Executable, values?: PlaceholderValues): MaybePromise<ArrayResult>;
  /** Sends an insert that returns no rows, and gives all that the driver says of it. */
  insert(statement: Prepared, values: PlaceholderValues): MaybePromise<DriverResult>;
  /** How the keys that an insert draws for a column are spaced. */
  countsKeys(counter: TableColumn): Promise<KeySpacing>;
  /** Says that the batch sends nothing more, so that a pipeline need not wait for its answer. */
  sentAll(): void;
}

/** Sends a statement of a batch, which may be its only one. */
export function sendPart(
  writer: Writer,
  statement: Executable,
  values: PlaceholderValues,
  isAll: boolean,
): MaybePromise<ArrayResult> {
  const answer = writer.send(statement, values);
  if (isAll) writer.sentAll();
  return answer;
}

export type Row = readonly unknown[];
export type Columns = readonly TableColumn[];

const templates = new WeakMap<Table, BoundedMap<string, Prepared | null>>();

/** A statement with placeholders, built once for each table, `name` and set of columns. */
export function template<N extends StatementNode | undefined>(
  table: Table,
  name: string,
  columns: readonly Columns[],
  build: () => N,
): N extends undefined ? undefined : Prepared {
  const known = templates.get(table) ?? new BoundedMap(64);
  templates.set(table, known);
  const key = `${name} ${table.columns.length} ${columns.map((list) => list.map((column) => table.columns.indexOf(column))).join(';')}`;
  let prepared = known.get(key);
  if (prepared === undefined) {
    const node = build();
    prepared = known.set(key, node ? new Prepared(node) : null);
  }
  return (prepared ?? undefined) as N extends undefined ? undefined : Prepared;
}

export function slotFor({ type, label }: TableColumn, position: number, nullable: boolean): PlaceholderNode {
  // A key finds a row by what it holds, which may be what could not be written.
  return { kind: 'placeholder', type: nullable ? type : type.compared, name: position, subject: label, nullable };
}

export function projectionFor(columns: Columns): Projection | undefined {
  return columns.length > 0 ? { keys: undefined, columns: columns.map(({ node }) => node) } : undefined;
}

export function checkBatch(table: Table, written: Columns, others: Columns, rows: readonly Row[], width: number): void {
  const stray = [...written, ...others].find((column) => column.table !== table);
  if (stray) throw new StatementError(`${stray.label} is not a column of this ${table.name} table.`);
  for (const { key } of written) writableColumn(table, key);
  if (rows.findIndex((row) => !Array.isArray(row) || row.length !== width) >= 0)
    throw new InvalidValueError(`Each row for ${table.name} must be an array of ${width} values.`);
}

/** The values of rows of one width in one array, after `lead` places that are the caller's to fill. */
export function flatten(rows: readonly Row[], lead = 0): unknown[] {
  const width = rows[0]?.length ?? 0;
  const values = new Array(lead + rows.length * width);
  for (let i = 0, at = lead; i < rows.length; i++) {
    const row = rows[i] as Row;
    for (let column = 0; column < width; column++) values[at++] = row[column];
  }
  return values;
}

/** Like `flat`, which takes many times as long. */
export function joined<T>(parts: readonly (readonly T[])[]): T[] {
  const all = new Array<T>(parts.reduce((count, { length }) => count + length, 0));
  let at = 0;
  for (const part of parts) for (let i = 0; i < part.length; i++) all[at++] = part[i] as T;
  return all;
}

export function transpose(rows: readonly Row[], width: number): unknown[][] {
  return Array.from({ length: width }, (_, i) => rows.map((row) => row[i]));
}

/** Keeps a generated key's counter ahead of the values that rows have brought. */
export async function advanceCounters(writer: Writer, table: Table, written: Columns): Promise<void> {
  for (const column of written) {
    const statement =
      column.autoIncrement && writer.dialect.advanceCounter?.(column, physicalName(table, writer.translation));
    if (statement) await writer.send(statement);
  }
}
