import type { OrderingNode, SelectNode } from '@athanor/core';
import { allOf } from '@athanor/core/internal';
import type { Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  type EntitySource,
  joinAlong,
  keyIn,
  type Link,
  pointsAtTarget,
  relationshipPath,
} from '@athanor/mapper/internal';
import { JOINED_ALIAS, type JoinedParts } from '../sql/build-select.js';
import { type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';
import { type Places, type RowReader, readerFor } from '../sql/row-reader.js';
import type { LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { bearsJoins, suitsJoin } from './unasked-joins.js';

/** A relationship whose targets are in its owners' rows. */
export interface JoinedLoad {
  readonly node: LoadNode;
  readonly reader: RowReader;
  readonly offset: number;
  /** The owner's key that the join has followed. */
  readonly ownerKey: Places;
  readonly nested: readonly JoinedLoad[];
}

export interface PlannedJoins extends JoinedParts {
  readonly loads: JoinedLoad[];
  /** How many of its collections multiply the rows of others, and do not just add to them. */
  multipliers: number;
}

/** The relationships to load for objects of these classes: those that a plan names, and those that their mappings do. */
export function nodesFor(unit: UnitOfWork, mappers: Iterable<Mapper>, plan: LoadPlan): readonly LoadNode[] {
  let { nodes } = plan;
  for (const mapper of mappers) {
    for (const relationship of unit.db.catalog.eagerRelationships(mapper)) {
      if (nodes.some((node) => node.relationship === relationship && !node.forClass)) continue;
      nodes = [...nodes, { relationship, strategy: relationship.options.lazy, byDefault: true }];
    }
  }
  return nodes;
}

/** The reader of a relationship's targets. A reference is read as its key's own class, and narrowed when it is read. */
export function targetReader({ relationship, ofType, nested, only }: LoadNode, alias?: string): RowReader {
  const isReference = relationship.role === 'reference';
  const mapper = isReference ? (relationship.join as Link).parent : (ofType ?? relationship.target);
  return readerFor(mapper, { alias, ownTables: pointsAtTarget(relationship), only, also: nested?.columns });
}

/** The path to a relationship's targets, with the node's own filter. */
export function pathOf(
  { relationship, where }: LoadNode,
  source: EntitySource,
  linkAlias?: string,
): ReturnType<typeof relationshipPath> {
  const path = relationshipPath(relationship, source, { linkAlias, filtered: relationship.role === 'members' });
  return where ? { ...path, where: allOf(path.where, source.adapt(where)) } : path;
}

export function orderOf({ orderBy, relationship }: LoadNode, source: EntitySource): OrderingNode[] {
  return (orderBy ?? relationship.orderBy).map(source.adapt);
}

/** MySQL joins at most 61 tables, and the query may have some of its own. */
const MOST_JOINS = 30;
const MOST_MULTIPLIERS = 2;
/** A statement whose joins multiply gives up at this many rows. */
export const MOST_MULTIPLIED_ROWS = 50_000;

/** What a statement lets joined loading add to it. */
export interface JoinScope {
  /** The statement, before any such join. */
  readonly select: SelectNode;
  readonly context: LoadContext;
  /** The relationship whose targets it reads. */
  readonly from?: RelationshipAttribute;
  /** Joins nothing that multiplies the rows, and takes no key for unique. Without it, the caller must ask `hasMisled`. */
  readonly wary: boolean;
}

/** Plans the joins of a statement, if it has any. Relationships past a bound get statements of their own. */
export function planJoins(
  unit: UnitOfWork,
  reader: RowReader,
  plan: LoadPlan,
  { select, context, from, wary }: JoinScope,
  nodesOf = (own: LoadPlan, mapper: Mapper): readonly LoadNode[] => nodesFor(unit, [mapper], own),
): PlannedJoins | undefined {
  const columns = [...select.projection!.columns];
  // The rows that an offset skips could not show a repeated key.
  const fansOut = wary || select.offset !== undefined;
  const parts: PlannedJoins = { columns, joins: [], orderBy: [], loads: [], fansOut, multipliers: 0 };
  const ownersRepeat = from?.join.kind === 'junction';
  let collections = 0;
  const visit = (
    owner: RowReader,
    ownerOffset: number,
    ownPlan: LoadPlan,
    above: readonly RelationshipAttribute[],
  ): JoinedLoad[] =>
    nodesOf(ownPlan, owner.mapper).flatMap((node, _, all): JoinedLoad[] => {
      const { relationship, strategy } = node;
      const isUnasked = strategy === undefined;
      const joins = isUnasked
        ? suitsJoin(unit, relationship, above.at(-1) ?? from)
        : unit.db.catalog.loaderNamed(strategy, relationship).joins;
      if (!joins || node.limit !== undefined || node.depth || !owner.mapper.isA(relationship.owner)) return [];
      if (all.some((other) => other.relationship === relationship && other.forClass)) return [];
      if (parts.joins.length >= MOST_JOINS) return [];
      const isBesideAnother = collections > above.filter(({ many }) => many).length;
      const wouldMultiplyRows = isBesideAnother || ownersRepeat || above.some(pointsAtTarget);
      const multiplies = relationship.many && wouldMultiplyRows;
      if (multiplies && parts.multipliers >= (wary ? 0 : MOST_MULTIPLIERS)) return [];
      // Mappings that join each other would go on for ever.
      if (
        node.byDefault &&
        above.some(({ join }) => join === relationship.join || ('other' in join && join.other === relationship.join))
      )
        return [];

      const alias = `${JOINED_ALIAS}${parts.joins.length}`;
      const target = targetReader(node, alias);
      const path = pathOf(node, target.source, `${alias}_link`);
      const added = joinAlong(path, path.ownerKeys.map(owner.source.column), 'left');
      const orderBy = orderOf(node, target.source);
      if (isUnasked) {
        const whole = {
          ...select,
          projection: { keys: undefined, columns: [...columns, ...target.columns] },
          joins: [...select.joins, ...parts.joins, ...added],
          orderBy: [...select.orderBy, ...parts.orderBy, ...orderBy],
        };
        if (!bearsJoins(unit, whole, context)) return [];
      }

      const offset = columns.length;
      columns.push(...target.columns);
      parts.joins.push(...added);
      parts.orderBy.push(...orderBy);
      if (relationship.many) collections++;
      if (multiplies) parts.multipliers++;
      parts.fansOut ||= relationship.role === 'members';
      const nested = visit(target, offset, node.nested ?? NOTHING_MORE, [...above, relationship]);
      return [{ node, reader: target, offset, ownerKey: owner.placesOf(path.ownerKeys, ownerOffset), nested }];
    });
  parts.loads.push(...visit(reader, 0, plan, []));
  return parts.loads.length > 0 ? parts : undefined;
}

/**
 * Whether a statement must be sent again, `wary`. Its joins have multiplied the rows too much, or its limit has counted
 * an owner twice, since a view or a table that others made repeats a key.
 */
export function hasMisled(
  joined: PlannedJoins,
  reader: RowReader,
  select: SelectNode,
  rows: readonly unknown[][],
): boolean {
  if (joined.multipliers > 0 && rows.length === MOST_MULTIPLIED_ROWS) return true;
  if (joined.fansOut || !select.limit) return false;
  const key = reader.placesOf(reader.mapper.primaryKey);
  return new Set(rows.map((row) => keyIn(key, row))).size < rows.length;
}
