import type { ColumnAttribute } from '../model/attributes.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';

const areSame = (a: readonly ColumnAttribute[], b: readonly ColumnAttribute[]): boolean =>
  a.length === b.length && a.every((attribute) => b.includes(attribute));

/**
 * Notes the other keys that now name another row, since a reference has changed a column that they share.
 * The program may yet assign those too, so it is the flush that refuses them.
 */
export function noteRepointed(child: InstanceState, by: Link, shared: ColumnAttribute, was: unknown): void {
  const { mapper } = child;
  if (was === undefined || was === null || shared.type.equals(was, child.values[shared.slot])) return;
  // A reference that is wholly within the key is what identifies the object, and is meant to change it.
  const { primaryKey } = mapper;
  if (child.hasRow && primaryKey.includes(shared) && !by.childKeys.every((key) => primaryKey.includes(key)))
    child.markRepointed({ attributes: primaryKey, shared, was, by });
  for (const { table, keyColumns } of mapper.tables) {
    for (const { columns, targetTable } of table.references) {
      if (columns.length === 1 && by.childKeys.length === 1) continue;
      const attributes = columns.flatMap((column) => mapper.attributeFor(column) ?? []);
      if (!attributes.includes(shared) || areSame(attributes, by.childKeys)) continue;
      const joinsOwnTables =
        columns.every((column) => keyColumns.includes(column)) &&
        mapper.tables.some((own) => own.table === targetTable && own.table !== table);
      if (!joinsOwnTables) child.markRepointed({ attributes, shared, was, by });
    }
  }
}

/** The program has assigned the reference over a link, so that key is as it wants it. */
export function settleReference(child: InstanceState, link: Link): void {
  if (child.extras?.repointed) child.forgetRepointed((attributes) => areSame(attributes, link.childKeys));
}
