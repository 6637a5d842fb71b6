import { type ExpressionNode, exists, type JoinNode, StatementError, tableOf } from '@athanor/core';
import {
  Alias,
  allOf,
  constantNode,
  hasValue,
  pairwiseEqual,
  qualifierOf,
  replaceColumns,
  Select,
  selectNode,
} from '@athanor/core/internal';
import { type ColumnAttribute, pointsAtTarget, type RelationshipAttribute } from '../model/attributes.js';
import { bindClass, findMapper } from '../model/catalog.js';
import type { Mapper } from '../model/mapper.js';
import { classCriterion } from '../model/polymorphism.js';
import type { RelationshipExpression } from '../model/relationship-expression.js';
import type { InstanceState } from '../state/instance-state.js';
import { type EntitySource, entitySource, spacesOf } from './entity-source.js';
import { joinAlong, relationshipPath, targetSource } from './relationship-path.js';

/** Reads a class through the subquery that `alias()` makes of a subclass. */
function derivedSource(mapper: Mapper, { node, c }: Alias): EntitySource {
  const column = ({ key, label }: ColumnAttribute): ExpressionNode => {
    if (c[key]) return c[key].node;
    throw new StatementError(`The alias ${qualifierOf(node)} has no column for ${label}. Make it of ${mapper.name}.`);
  };
  const tables = new Set(mapper.tables.map(({ table }) => table));
  const names = new Set([mapper.root.table, ...tables].map(({ name }) => name));
  const adapt: EntitySource['adapt'] = (root) =>
    replaceColumns(root, names, (given) => {
      const attribute = mapper.attributeFor(given);
      return attribute && column(attribute);
    });
  const criterion = classCriterion(mapper);
  return {
    mapper,
    from: node,
    joins: [],
    where: criterion && adapt(criterion.node),
    tables,
    branches: undefined,
    adapt,
    column,
  };
}

/** The joins that follow a relationship, to an alias if one is `named`. */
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
  if (named && pointsAtTarget(attribute) && spacesOf(target).length > 1) {
    throw new StatementError(
      `${attribute.label} leads to one table, and the alias ${alias} reads several. Use has() or any().`,
    );
  }
  const source = named?.node.kind === 'derived' ? derivedSource(target, named) : targetSource(attribute, target, alias);
  const path = relationshipPath(attribute, source, { linkAlias: alias && `${alias}_link` });
  // With a condition, an outer join takes only the links whose target is there, and so none to one that a criterion hides.
  const checksTarget = kind === 'left' && attribute.join.kind === 'junction';
  return joinAlong(
    checksTarget ? { ...path, where: path.where ?? constantNode(true) } : path,
    path.ownerKeys.map((key) => attribute.owner.columnOf(key).node),
    kind,
  );
}

/** The joins that bring in a class, a table or an alias on a condition. */
export function joinSource(kind: 'inner' | 'left', source: unknown, on: ExpressionNode): JoinNode[] {
  if (typeof source !== 'function' || !findMapper(source)) {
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
