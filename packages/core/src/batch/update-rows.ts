import { Prepared } from '../compiler/prepared.js';
import { StatementError } from '../errors.js';
import { automaticAssignments } from '../expression/assignments.js';
import type { ExpressionNode, Node } from '../model/nodes.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import { contains, walk } from '../model/traverse.js';
import { readBack } from './keys.js';
import { inParts } from './parts.js';
import { rowsPerUpdate, templateValues, updateTemplate } from './update-templates.js';
import { type Columns, checkBatch, type Row, sendPart, template, transpose, type Writer } from './writer.js';

const COLUMNAR_ROWS = 10_000;
/** With fewer rows the table may be so small that a join reads, and locks, all of it. */
const LEAST_LISTED_ROWS = 100;

interface Outcome {
  rowCount: number;
  rows: (unknown[] | undefined)[];
}

/** Whether one row may need a unique value that an earlier one frees, so that their order matters. */
function touchesUniqueValue(table: Table, set: Columns): boolean {
  const guarded = new Set<TableColumn | undefined>(table.uniqueKeys.flat());
  const note = (node: ExpressionNode | undefined): unknown =>
    node && walk(node, (part) => part.kind !== 'column' || guarded.add(part.column));
  for (const { unique, terms, where } of table.indexes)
    if (unique) for (const node of [where, ...terms.map(({ expression }) => expression)]) note(node);
  for (const column of guarded) note(column?.computed?.node);
  return set.some((column) => guarded.has(column));
}

/** The dialect's update of a list of rows, if it has one. That is a join, in which no assignment may read the row. */
function listUpdate({ dialect }: Writer, table: Table, set: Columns, keys: Columns): Prepared | undefined {
  const mayReadRow = ({ kind }: Node): boolean => kind === 'column' || kind === 'raw';
  if (automaticAssignments(table, set).some(({ value }) => contains(value, mayReadRow))) return undefined;
  const node = dialect.listUpdate?.(table, set, keys);
  return node && new Prepared(node);
}

async function updateColumnar(
  writer: Writer,
  statement: Prepared,
  rows: readonly Row[],
  width: number,
  returns: boolean,
): Promise<Outcome> {
  const outcome: Outcome = { rowCount: 0, rows: returns ? Array.from(rows, () => undefined) : [] };
  let done = 0;
  await inParts(rows, COLUMNAR_ROWS, async (part) => {
    const result = await sendPart(writer, statement, transpose(part, width), part.length === rows.length);
    outcome.rowCount += result.rowCount;
    for (const row of result.rows) outcome.rows[done + (row.shift() as number)] = row;
    done += part.length;
  });
  return outcome;
}

export async function updateRows(
  writer: Writer,
  table: Table,
  set: Columns,
  keys: Columns,
  rows: readonly Row[],
  returning: Columns,
): Promise<Outcome> {
  const width = set.length + keys.length;
  checkBatch(table, set, [...keys, ...returning], rows, width);
  if (keys.length === 0 || set.length === 0)
    throw new StatementError(`An update of rows of ${table.name} needs columns to set, and keys to find them by.`);
  const keyless = rows.find((row) => row.includes(null, set.length));
  if (keyless) {
    const key = keys[keyless.indexOf(null, set.length) - set.length];
    throw new StatementError(
      `${key?.label} is null in a row's key, which would match no row. Give the row a value there.`,
    );
  }
  const { columnar, capabilities, name } = writer.dialect;
  const automatic = automaticAssignments(table, set);
  const singly = rows.length === 1 || touchesUniqueValue(table, set);
  const arrays =
    columnar && !singly
      ? template(table, `update ${name}`, [set, keys, returning], () => columnar.update(table, set, keys, returning))
      : undefined;
  if (arrays) return updateColumnar(writer, arrays, rows, width, returning.length > 0);

  // What a row returns is tied to it only if it is alone in its statement; a batch reads its rows back.
  const direct = singly && capabilities.updateReturning;
  const listed = !singly && rows.length >= LEAST_LISTED_ROWS ? listUpdate(writer, table, set, keys) : undefined;
  const most = listed ? COLUMNAR_ROWS : singly ? 1 : rowsPerUpdate(writer.dialect, set, keys);
  const outcome: Outcome = { rowCount: 0, rows: [] };
  const written: number[] = [];
  await inParts(rows, most, async (part) => {
    const result = await sendPart(
      writer,
      listed ?? updateTemplate(writer.dialect, table, set, keys, part.length, direct ? returning : []),
      listed ? [part] : templateValues(part, set),
      part.length === rows.length && (direct || returning.length === 0),
    );
    outcome.rowCount += result.rowCount;
    if (returning.length === 0) return;
    // Where only some rows of a statement matched, nothing says which, so none of them is vouched for.
    if (!direct && result.rowCount === part.length) written.push(...part.map((_, i) => outcome.rows.length + i));
    outcome.rows.push(...part.map(() => result.rows[0]));
  });
  if (written.length === 0) return outcome;

  const stable = keys.filter((key) => !automatic.some(({ column }) => column === key));
  const positions = stable.map((key) => (set.includes(key) ? set.indexOf(key) : set.length + keys.indexOf(key)));
  const stored = await readBack(
    writer,
    table,
    stable,
    written.map((row) => positions.map((at) => rows[row]?.[at])),
    returning,
  );
  for (const [i, row] of written.entries()) outcome.rows[row] = stored[i];
  return outcome;
}
