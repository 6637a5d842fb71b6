import { type Assignment, type Compiler, type UpdateNode, updateSql, walk } from '@athanor/core';

/** In an update of several tables, the server makes the assignments in an order of its own. */
function readsAnotherAssigned(set: readonly Assignment[], qualifier: string): boolean {
  return set.some(({ column, value }) => {
    let reads = false;
    walk(value, (node) => {
      if (node.kind !== 'column' || node.qualifier !== qualifier || node.column === column) return;
      reads ||= set.some((other) => other.column === node.column);
    });
    return reads;
  });
}

/** `update … from`, which MySQL writes as an update of several tables. */
export function updateFromSources(node: UpdateNode, c: Compiler): string {
  const { table } = node.target;
  if (node.returning) c.refuse('returning() on update', 'Select the rows in the same transaction.');
  return updateSql(node, c, (set, where) => {
    if (readsAnotherAssigned(set, table.name))
      c.refuse('an update with from() whose values read other columns that it sets', 'Use two updates.');
    const assignments = set.map((assignment) => {
      const value = c.dialect.syntax.assigned?.(assignment, c) ?? c.besideColumn(assignment.value);
      return `${c.render(assignment.column.node)} = ${value}`;
    });
    const target = c.qualified(c.locate(table));
    // A batch leads, so that only its own rows are read and locked, in its order.
    const tables = node.from
      ? `${c.render(node.from)} straight_join ${target}`
      : `${target}, ${c.list(node.sources ?? [])}`;
    return `update ${tables} set ${assignments.join(', ')}${where}`;
  });
}
