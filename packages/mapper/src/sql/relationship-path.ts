import { Column, type ExpressionNode, type JoinNode, param, type SourceNode, type TableColumn } from '@athanor/core';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { EntitySource } from './entity-source.js';
import { allOf, joinNode, pairwiseEqual } from './nodes.js';

/** How a statement gets from the owners of a relationship to its targets. */
export interface RelationshipPath {
  /** The link table of a many-to-many, or else the target's base table. */
  readonly from: SourceNode;
  readonly joins: readonly JoinNode[];
  /** The columns in the path that equal the owner's `ownerKeys`. */
  readonly keys: readonly ExpressionNode[];
  readonly ownerKeys: readonly ColumnAttribute[];
  /** The target's class criterion and the relationship's own `where`. */
  readonly where: ExpressionNode | undefined;
}

/** The attributes of the owner whose values lead to a relationship's targets. */
export function ownerKeysOf({ join, role }: RelationshipAttribute): readonly ColumnAttribute[] {
  if (join.kind === 'junction') return join.keys;
  return role === 'reference' ? join.childKeys : join.parentKeys;
}

/** The condition that a column has a value. */
export function hasValue(column: ExpressionNode, value: unknown): ExpressionNode {
  return pairwiseEqual([column], [param(value, new Column({ type: column.type })).node]);
}

/** `linkAlias` names the link table of a many-to-many, where its own name would clash. */
export function relationshipPath(
  relationship: RelationshipAttribute,
  target: EntitySource,
  linkAlias?: string,
): RelationshipPath {
  const { join, filter } = relationship;
  const ownerKeys = ownerKeysOf(relationship);
  const where = allOf(target.where, filter && target.adapt(filter.condition));
  if (join.kind === 'link') {
    const keys = (relationship.role === 'reference' ? join.parentKeys : join.childKeys).map(target.column);
    return { from: target.from, joins: target.joins, keys, ownerKeys, where };
  }
  const linkColumn = ({ node }: TableColumn): ExpressionNode => (linkAlias ? { ...node, qualifier: linkAlias } : node);
  const on = pairwiseEqual(join.other.keys.map(target.column), join.other.foreignKey.columns.map(linkColumn));
  return {
    from: { ...join.table.node, alias: linkAlias },
    joins: [joinNode('inner', target.from, on), ...target.joins],
    keys: join.foreignKey.columns.map(linkColumn),
    ownerKeys,
    where: allOf(where, ...join.constants.map(([column, value]) => hasValue(linkColumn(column), value))),
  };
}
