import type { CompileRules, Compiler } from '../dialect/compiler.js';
import type { Capability } from '../dialect/dialect.js';
import { StatementError } from '../errors.js';
import { automaticAssignments } from '../expression/assignments.js';
import { constantNode, qualifierOf } from '../model/build.js';
import { findClash } from '../model/names.js';
import type {
  Assignment,
  ConflictClause,
  DeleteNode,
  ExpressionNode,
  InsertNode,
  Node,
  TableNode,
  UpdateNode,
} from '../model/nodes.js';
import type { TableColumn } from '../model/table-column.js';
import { walk } from '../model/traverse.js';
import { isNumeric } from '../types/numbers.js';
import { entryOf, selectFrom } from './query-rules.js';

function withTarget(target: TableNode, c: Compiler, render: () => string): string {
  const sql = c.identifier(c.locate(target.table).name);
  return c.scope.within([{ name: qualifierOf(target), table: target.table, sql, outer: false }], render);
}

function assigned(assignment: Assignment, c: Compiler): string {
  const { column, value } = assignment;
  const isOtherNumber = isNumeric(value.type) && value.type.family !== column.type.family;
  return c.dialect.syntax.assigned?.(assignment, c) ?? (isOtherNumber ? c.render(value) : c.besideColumn(value));
}

/** Where a database assigns from left to right, a column is set only after all that read its old value. */
function readersFirst(assignments: readonly Assignment[], c: Compiler): Assignment[] {
  const reads = new Map(assignments.map((assignment) => [assignment, new Set<unknown>()]));
  for (const [{ value }, columns] of reads)
    walk(value, (node: Node) => node.kind !== 'column' || columns.add(node.column));
  const ordered: Assignment[] = [];
  while (reads.size > 0) {
    const next = [...reads.keys()].find((own) =>
      [...reads].every(([other, columns]) => other === own || !columns.has(own.column)),
    );
    if (!next) c.refuse('assignments that read each other, as in a swap', 'Read the values first, or use two updates.');
    ordered.push(next);
    reads.delete(next);
  }
  return ordered;
}

/** The `a = …, b = …` of an update or an upsert. */
export function assignmentsSql(assignments: readonly Assignment[], c: Compiler): string {
  const ordered = c.dialect.capabilities.simultaneousAssignment ? assignments : readersFirst(assignments, c);
  return ordered.map((assignment) => `${c.identifier(assignment.column.name)} = ${assigned(assignment, c)}`).join(', ');
}

function returningSql(node: InsertNode | UpdateNode | DeleteNode, c: Compiler): string {
  if (!node.returning) return '';
  c.require(
    `${node.kind}Returning` satisfies Capability,
    `returning() on ${node.kind}`,
    'Select the rows in the same transaction.',
  );
  return ` returning ${c.list(node.returning.columns)}`;
}

function whereSql(node: UpdateNode | DeleteNode, c: Compiler): string {
  const { where } = node;
  // An and() of no conditions is what an empty list of filters becomes.
  if (where && !(where.kind === 'logical' && where.operator === 'and' && where.operands.length === 0))
    return ` where ${c.render(where)}`;
  if (node.allRows) return '';
  throw new StatementError(
    `This ${node.kind} of ${node.target.table.name} has no where(), so it would take every row. Add one, or call .allRows().`,
    'MISSING_WHERE',
  );
}

function rowsSql({ columns, rows, query, target, conflict }: InsertNode, c: Compiler): string {
  const listed = columns.length > 0 ? columns : target.table.columns.slice(0, 1);
  const names = `(${listed.map(({ name }) => c.identifier(name)).join(', ')})`;
  if (query?.kind === 'raw' || (query && !conflict)) return `${names} ${c.render(query)}`;
  if (query) {
    // A parser would take the `on` of the upsert for that of a join, but for a where between them.
    return `${names} ${c.render({ ...selectFrom(query, 'proposed'), where: constantNode(true) })}`;
  }
  if (!rows?.length)
    throw new StatementError(`The insert into ${target.table.name} has no rows. Add values() or from().`);
  if (columns.length === 0 && rows.length === 1) return c.dialect.syntax.defaultRow ?? 'default values';
  if (columns.length === 0 || rows.some((row) => row.includes(undefined))) {
    c.require(
      'defaultInValues',
      'rows with different columns in one statement',
      'Execute the insert, which splits it.',
    );
  }
  const cell = (column: TableColumn, value: ExpressionNode | undefined): string =>
    value ? assigned({ column, value }, c) : (c.dialect.syntax.omitted?.(column) ?? 'default');
  const tuples = rows.map((row) => listed.map((column, i) => cell(column, row[i])).join(', '));
  return `${names} values (${tuples.join('), (')})`;
}

function conflictSql({ target, set, where }: ConflictClause, c: Compiler): string {
  const head =
    target.length > 0 ? ` on conflict (${target.map(({ name }) => c.identifier(name)).join(', ')})` : ' on conflict';
  const table = target[0]?.table;
  const isTarget = (columns: readonly unknown[] | undefined): boolean =>
    columns?.length === target.length && target.every((column) => columns.includes(column));
  // A partial index is a target only together with its condition, and that must be literal.
  const partial = table?.indexes.find((index) => index.unique && index.where && isTarget(index.columns))?.where;
  const key = partial ? `${head} where ${c.inlined().render(partial)}` : head;
  if (!set) return `${key} do nothing`;
  if (target.length === 0) c.require('upsertOnAnyKey', 'doUpdate() on any unique key', 'Name the key in onConflict().');
  return `${key} do update set ${assignmentsSql(set, c)}${where ? ` where ${c.render(where)}` : ''}`;
}

/** Has `write` put an update together, from all its assignments and its `where` clause, with its sources in scope. */
export function updateSql(
  node: UpdateNode,
  c: Compiler,
  write: (set: readonly Assignment[], where: string) => string,
): string {
  const { target, set, sources = [] } = node;
  if (set.length === 0)
    throw new StatementError(`The update of ${target.table.name} sets no column. Pass at least one to set().`);
  const clash = findClash([target, ...sources].map(qualifierOf));
  if (clash) throw new StatementError(`The update reads "${clash}" twice. Give its source an alias with .as().`);
  const automatic = automaticAssignments(
    target.table,
    set.map(({ column }) => column),
  );
  const entries = sources.map((source) => entryOf(source, c));
  return c.scope.within(entries, () => withTarget(target, c, () => write([...set, ...automatic], whereSql(node, c))));
}

/** Standard SQL for writes. */
export const writeRules = {
  insert(node, c): string {
    const head = `insert into ${c.qualified(c.locate(node.target.table))} ${rowsSql(node, c)}`;
    return withTarget(node.target, c, () => {
      const upsert = node.conflict ? (c.dialect.syntax.upsert?.(node, c) ?? conflictSql(node.conflict, c)) : '';
      return head + upsert + returningSql(node, c);
    });
  },
  update(node, c): string {
    const target = c.qualified(c.locate(node.target.table));
    const from = node.from ? [node.from] : (node.sources ?? []);
    const head = updateSql(node, c, (set, where) => {
      return `update ${target} set ${assignmentsSql(set, c)}${from.length > 0 ? ` from ${c.list(from)}` : ''}${where}`;
    });
    // SQLite can return no column of another source.
    return head + withTarget(node.target, c, () => returningSql(node, c));
  },
  delete: (node, c) =>
    withTarget(
      node.target,
      c,
      () => `delete from ${c.qualified(c.locate(node.target.table))}${whereSql(node, c)}${returningSql(node, c)}`,
    ),
} satisfies CompileRules;
