import { Prepared } from '../compiler/prepared.js';
import type { Dialect } from '../dialect/dialect.js';
import type { ArrayResult } from '../dialect/executor.js';
import { UniqueViolationError } from '../driver/database-errors.js';
import { UnsupportedFeatureError } from '../errors.js';
import type { InsertNode } from '../model/nodes.js';
import type { TableColumn } from '../model/table-column.js';
import { chunked, halving } from './parts.js';
import { advanceCounters, type Row, type Writer } from './writer.js';

type NodeRow = NonNullable<InsertNode['rows']>[number];

const ROWS_PER_STATEMENT = 1000;

const rowsPerStatement = ({ columns }: InsertNode, { limits }: Dialect): number =>
  Math.min(ROWS_PER_STATEMENT, Math.max(1, Math.floor(limits.parameters / 2 / columns.length)));

const valuesOf = (row: NodeRow): Row => row.map((node) => (node?.kind === 'param' ? node.value : null));

/** Whether an insert is exactly one statement on this database. */
export function isSimpleInsert(node: InsertNode, dialect: Dialect): boolean {
  const { rows, columns, conflict } = node;
  if (dialect.advanceCounter && columns.some((column) => column.autoIncrement)) return false;
  if (!rows) return true;
  if (rows.length === 0 || (conflict && !conflict.set && !dialect.capabilities.onConflict)) return false;
  return rows.length === 1 || split(node, dialect)[0]?.rows?.length === rows.length;
}

/** Cuts an insert into statements that fit, and where there is no DEFAULT, into runs of rows with the same columns. */
function split(node: InsertNode, dialect: Dialect): InsertNode[] {
  if (!node.rows) return [node];
  const parts = [...chunked(node.rows, rowsPerStatement(node, dialect), valuesOf)];
  if (dialect.capabilities.defaultInValues) return parts.map((rows) => ({ ...node, rows }));
  return parts.flatMap((rows) => {
    const runs: NodeRow[][] = [];
    for (const row of rows) {
      const run = runs.at(-1);
      if (run && row.some(Boolean) && row.every((value, i) => !value === !run[0]?.[i])) run.push(row);
      else runs.push([row]);
    }
    return runs.map((run) => ({
      ...node,
      columns: node.columns.filter((_, i) => run[0]?.[i]),
      rows: run.map((row) => row.filter(Boolean)),
    }));
  });
}

/** Refuses an upsert on one key where the database would also act on another. For dialects without `onConflict`. */
export function checkSoleConflictKey(
  { target: { table }, columns, rows, conflict }: InsertNode,
  dialect: Dialect,
): void {
  const target = conflict?.target ?? [];
  const isTarget = (key: readonly unknown[]): boolean =>
    key.length === target.length && target.every((column) => key.includes(column));
  // A key cannot clash if one of its columns is left to be generated, or to be null.
  const isFresh = (column: TableColumn): boolean => {
    const at = columns.indexOf(column);
    if (at < 0)
      return (
        column.autoIncrement ||
        (column.nullable && !column.default && !column.definition.computed && !column.definition.readBack)
      );
    return (
      column.definition.generated === true &&
      rows?.every((row) => row[at]?.kind === 'param' && row[at].produce) === true
    );
  };
  const other = table.uniqueKeys.find((key) => !isTarget(key) && !key.some(isFresh));
  if (target.length === 0 || (!other && table.uniqueKeys.some(isTarget))) return;
  const feature = other
    ? `an upsert on one unique key of ${table.name}, when (${other.map(({ key }) => key).join(', ')}) may clash too`
    : `an upsert on columns that are not declared as a unique key of ${table.name}`;
  throw new UnsupportedFeatureError(dialect.name, feature, 'Call onConflict() with no columns to act on any key.');
}

/** Skips conflicts where a failed statement leaves the transaction usable. Unlike INSERT IGNORE, it hides no other error. */
async function skippingConflicts(writer: Writer, node: InsertNode): Promise<ArrayResult[]> {
  try {
    return [await writer.send(new Prepared({ ...node, conflict: undefined }))];
  } catch (error) {
    if (!(error instanceof UniqueViolationError)) throw error;
  }
  const results: ArrayResult[] = [];
  if (node.rows?.length === 1) return results;
  for (const row of node.rows ?? []) results.push(...(await skippingConflicts(writer, { ...node, rows: [row] })));
  return results;
}

export async function runInsert(writer: Writer, node: InsertNode): Promise<ArrayResult> {
  const emulated = node.rows && node.conflict && !node.conflict.set && !writer.dialect.capabilities.onConflict;
  if (emulated) checkSoleConflictKey(node, writer.dialect);
  const results: ArrayResult[] = [];
  const send = async (part: InsertNode): Promise<void> => {
    results.push(...(emulated ? await skippingConflicts(writer, part) : [await writer.send(new Prepared(part))]));
  };
  for (const part of split(node, writer.dialect))
    await (part.rows ? halving(part.rows, (rows) => send({ ...part, rows })) : send(part));
  await advanceCounters(writer, node.target.table, node.columns);
  const rowCount = results.reduce((sum, result) => sum + result.rowCount, 0);
  return { rows: results.flatMap(({ rows }) => rows), rowCount, columns: node.returning?.keys };
}
