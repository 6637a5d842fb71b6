import {
  type Assignment,
  type JoinNode,
  Select,
  StatementError,
  type StatementNode,
  type TableNode,
  tuple,
  type UpdateNode,
} from '@athanor/core';
import { qualifierOf, selectNode } from '@athanor/core/internal';
import { mapperOfTable } from '@athanor/mapper/internal';
import { advancedVersion, automaticValue } from './assignments.js';

// An update from the query builder knows only its table. Through a session, it is also an update of objects.

function completed({ table }: TableNode, set: readonly Assignment[]): readonly Assignment[] {
  const mapper = mapperOfTable(table);
  if (!mapper) return set;
  const automatic = table.columns.flatMap((column): Assignment[] => {
    const attribute = mapper.attributeFor(column);
    const isFree = attribute === mapper.version || !set.some((given) => given.column === column);
    const value = attribute && isFree && automaticValue(mapper, attribute);
    return value ? [{ column, value }] : [];
  });
  if (automatic.length === 0) return set;
  return [...set.filter((given) => !automatic.some(({ column }) => column === given.column)), ...automatic];
}

/** The statement with its version and its `onUpdate` columns spelt out, so that listeners see all that it writes. */
export function withAutomaticColumns(node: StatementNode): StatementNode {
  if (node.kind === 'update' && node.set.length > 0) {
    const set = completed(node.target, node.set);
    return set === node.set ? node : { ...node, set };
  }
  if (node.kind !== 'insert' || !node.conflict?.set) return node;
  const set = completed(node.target, node.conflict.set);
  return set === node.conflict.set ? node : { ...node, conflict: { ...node.conflict, set } };
}

/** For an update of a joined subclass's table: the update that advances those rows' versions, which are in the base table. */
export function versionUpdateFor(node: StatementNode): UpdateNode | undefined {
  const mapper = node.kind === 'update' ? mapperOfTable(node.target.table) : undefined;
  if (node.kind !== 'update' || !mapper?.version || mapper.tables.length === 1 || !(node.where || node.allRows))
    return undefined;
  const { keyColumns, keyAttributes } = mapper.tables.at(-1)!;
  const base = mapper.space.table;
  if (keyAttributes.some(({ column }) => column.table !== base)) {
    throw new StatementError(
      `The version of ${mapper.name} is in another table. Use session.query(${mapper.name}).update().`,
    );
  }
  const { target, sources = [], where } = node;
  const keys = keyColumns.map((column) => ({ ...column.node, qualifier: qualifierOf(target) }));
  const joins = sources.map((source): JoinNode => ({ kind: 'join', join: 'cross', source, on: undefined }));
  const matching = new Select(selectNode(keys, { from: target, joins, where }));
  const [first, ...rest] = keyAttributes.map(({ column }) => column);
  return {
    kind: 'update',
    target: base.node,
    set: [{ column: mapper.version.column, value: advancedVersion(mapper, mapper.version) }],
    where: (rest.length === 0 ? first!.in(matching) : tuple(first!, ...rest).in(matching)).node,
    allRows: false,
    returning: undefined,
  };
}
