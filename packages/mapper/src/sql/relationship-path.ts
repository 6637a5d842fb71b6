import { type ExpressionNode, exists, type JoinNode, type SourceNode, type TableColumn } from '@athanor/core';
import {
  allOf,
  constantNode,
  hasValue,
  joinNode,
  pairwiseEqual,
  qualifierOf,
  Select,
  selectNode,
} from '@athanor/core/internal';
import { type ColumnAttribute, pointsAtTarget, type RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import { type EntitySource, entitySource, tableSource } from './entity-source.js';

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

/** The source of a relationship's targets, or of those of a subclass. */
export function targetSource(
  relationship: RelationshipAttribute,
  target: Mapper,
  alias: string | undefined,
): EntitySource {
  return (pointsAtTarget(relationship) ? tableSource : entitySource)(target, { alias });
}

/** The options of `relationshipPath`. */
export interface PathOptions {
  /** A name for the link table of a many-to-many, where its own would clash. */
  readonly linkAlias?: string | undefined;
  /** False leaves out the relationship's own `where`. */
  readonly filtered?: boolean;
}

/** The tables and conditions between a relationship's owners and a source of its targets. */
export function relationshipPath(
  relationship: RelationshipAttribute,
  target: EntitySource,
  { linkAlias, filtered = true }: PathOptions = {},
): RelationshipPath {
  const { join, filter } = relationship;
  const ownerKeys = ownerKeysOf(relationship);
  const where = allOf(target.where, filter && filtered ? target.adapt(filter.condition) : undefined);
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

/** The same path from the table that holds its keys, which in a joined hierarchy need not be the base table. */
function fromItsKeys(path: RelationshipPath): RelationshipPath {
  const holder = path.joins.find(({ source }) =>
    path.keys.every((key) => key.kind === 'column' && key.qualifier === qualifierOf(source)),
  );
  if (!holder) return path;
  const others = path.joins.filter((join) => join !== holder);
  return { ...path, from: holder.source, joins: [{ ...holder, join: 'inner', source: path.from }, ...others] };
}

/** The joins that follow a path from the owner's columns. An outer one yields no row for a target that does not fit. */
export function joinAlong(
  given: RelationshipPath,
  owners: readonly ExpressionNode[],
  kind: 'inner' | 'left',
): JoinNode[] {
  const path = fromItsKeys(given);
  const [next, ...further] = path.joins;
  const rest = path.joins.map((join) => (kind === 'left' ? { ...join, join: kind } : join));
  const fits =
    next && path.where
      ? exists(
          new Select(
            selectNode([constantNode(1)], { from: next.source, joins: further, where: allOf(next.on, path.where) }),
          ),
        ).node
      : path.where;
  return [joinNode(kind, path.from, allOf(pairwiseEqual(path.keys, owners), fits)), ...rest];
}
