import {
  Alias,
  type ExpressionNode,
  exists,
  type JoinNode,
  qualifierOf,
  Select,
  StatementError,
  tableOf,
} from '@athanor/core';
import {
  allOf,
  bindClass,
  constantNode,
  entitySource,
  hasValue,
  type InstanceState,
  isInstrumented,
  joinAlong,
  pairwiseEqual,
  type RelationshipAttribute,
  type RelationshipExpression,
  relationshipPath,
  selectNode,
} from '@athanor/mapper';

export function joinRelationship(
  kind: 'inner' | 'left',
  expression: RelationshipExpression,
  named: unknown,
): JoinNode[] {
  const { attribute, target } = expression;
  if (attribute.kind === 'proxy')
    throw new StatementError(`${attribute.label} is a proxy. Join ${attribute.via.label}, or use any() or contains().`);
  if (named !== undefined && !(named instanceof Alias))
    throw new StatementError('A join along a relationship takes an alias, and no condition. Add where().');
  const alias = named && qualifierOf(named.node);
  const path = relationshipPath(attribute, entitySource(target, { alias }), { linkAlias: alias && `${alias}_link` });
  return joinAlong(
    path,
    path.ownerKeys.map((key) => attribute.owner.columnOf(key).node),
    kind,
  );
}

export function joinSource(kind: 'inner' | 'left', source: unknown, on: ExpressionNode): JoinNode[] {
  if (typeof source !== 'function' || !isInstrumented(source)) {
    return [
      { kind: 'join', join: kind, source: source instanceof Alias ? source.node : tableOf(source as never).node, on },
    ];
  }
  const { from, joins, where, adapt } = entitySource(bindClass(source, 'join()').configured());
  return joinAlong({ from, joins, keys: [], ownerKeys: [], where: allOf(where, adapt(on)) }, [], kind);
}

/** The condition that an object is a member of one owner's collection. */
export function memberCondition(owner: InstanceState, relationship: RelationshipAttribute): ExpressionNode {
  const { join, filter } = relationship;
  const ownerKeys = join.kind === 'link' ? join.parentKeys : join.keys;
  const columns = join.kind === 'link' ? join.childKeys.map(({ column }) => column) : join.foreignKey.columns;
  const owned = columns.map(({ node }, index) => hasValue(node, owner.storedValue(ownerKeys[index]!)));
  if (join.kind === 'link') return allOf(...owned, filter?.condition)!;
  const { keys, foreignKey } = join.other;
  const paired = pairwiseEqual(
    foreignKey.columns.map(({ node }) => node),
    keys.map(({ column }) => column.node),
  );
  const where = allOf(paired, ...owned, ...join.constants.map(([{ node }, value]) => hasValue(node, value)));
  return allOf(
    exists(new Select(selectNode([constantNode(1)], { from: join.table.node, where }))).node,
    filter?.condition,
  )!;
}
