import type { OrderingNode, SelectNode } from '@athanor/core';
import { allOf } from '@athanor/core/internal';
import type { Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  atomically,
  canBeRespelt,
  type EntitySource,
  fillReference,
  type InstanceState,
  joinAlong,
  type Link,
  pointsAtTarget,
  relationshipPath,
} from '@athanor/mapper/internal';
import { JOINED_ALIAS, type JoinedParts } from '../sql/build-select.js';
import { type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';
import { type RowReader, readerFor } from '../sql/row-reader.js';
import { bindRespelt } from '../sql/spellings.js';
import { forRelated, type LoadContext } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fillCollections, inKeyOrder } from './fill.js';
import { hydrate } from './hydrate.js';
import { bearsJoins, suitsJoin } from './unasked-joins.js';

/** A relationship whose targets are in its owners' rows. */
export interface JoinedLoad {
  readonly node: LoadNode;
  readonly reader: RowReader;
  readonly offset: number;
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
  /** Collections that multiply the rows. The caller must then limit those. */
  readonly mayMultiply?: boolean;
}

/** Plans the joins of a statement, if it has any. Relationships past a bound get statements of their own. */
export function planJoins(
  unit: UnitOfWork,
  reader: RowReader,
  plan: LoadPlan,
  { select, context, from, mayMultiply }: JoinScope,
  nodesOf = (own: LoadPlan, mapper: Mapper): readonly LoadNode[] => nodesFor(unit, [mapper], own),
): PlannedJoins | undefined {
  const columns = [...select.projection!.columns];
  const parts: PlannedJoins = { columns, joins: [], orderBy: [], loads: [], fansOut: false, multipliers: 0 };
  const ownersRepeat = from?.join.kind === 'junction';
  let collections = 0;
  const visit = (owner: RowReader, ownPlan: LoadPlan, above: readonly RelationshipAttribute[]): JoinedLoad[] =>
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
      if (multiplies && parts.multipliers >= (mayMultiply ? MOST_MULTIPLIERS : 0)) return [];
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
      return [
        { node, reader: target, offset, nested: visit(target, node.nested ?? NOTHING_MORE, [...above, relationship]) },
      ];
    });
  parts.loads.push(...visit(reader, plan, []));
  return parts.loads.length > 0 ? parts : undefined;
}

/** The targets of each owner, from the owner and the target of each row. */
export function targetsByOwner<Item>(
  owners: readonly (Item | undefined)[],
  targets: readonly (Item | undefined)[],
): Map<Item, Set<Item>> {
  const byOwner = new Map<Item, Set<Item>>();
  for (const [index, owner] of owners.entries()) {
    if (owner && !byOwner.has(owner)) byOwner.set(owner, new Set());
    if (owner && targets[index]) byOwner.get(owner)!.add(targets[index]);
  }
  return byOwner;
}

/** The owners for which a join has filled each relationship, and which so need no statement for it. */
export type JoinedIn = Map<LoadNode, Set<InstanceState>>;

/** Fills the joined relationships of the owners of some rows, and notes them in `done`. */
export async function fillJoined(
  unit: UnitOfWork,
  loads: readonly JoinedLoad[],
  rows: readonly unknown[][],
  owners: readonly (InstanceState | undefined)[],
  context: LoadContext & { readonly hidden: boolean; readonly done: JoinedIn },
): Promise<void> {
  for (const { node, reader, offset, nested } of loads) {
    const { relationship } = node;
    // The row of such an owner may name another parent than the owner does, so its own key is followed afterwards.
    const isAnchored = (owner: InstanceState | undefined): boolean =>
      owner !== undefined && unit.freshness.isAnchored(owner, unit.lease.source);
    if (relationship.role === 'reference' && unit.freshness.hasAnchored && owners.some(isAnchored)) continue;
    const targets = await hydrate(unit, reader, rows, forRelated(context), offset);
    const byOwner = targetsByOwner(owners, targets);
    if (relationship.role === 'reference') {
      const link = relationship.join as Link;
      if (canBeRespelt(link.childKeys))
        await bindRespelt(
          unit,
          link,
          Array.from(byOwner, ([owner, [target]]) => [owner, target]),
        );
      atomically(() => {
        for (const [owner, [target = null]] of byOwner) fillReference(owner, link, target);
      });
    } else {
      const members = Array.from(byOwner.values(), (own) => inKeyOrder(node, [...own]));
      const { hidden } = context;
      await fillCollections(
        unit,
        { node, owners: [...byOwner.keys()], hidden, membersOf: (at) => members[at]! },
        context,
      );
    }
    const filled = context.done.get(node) ?? new Set();
    for (const owner of byOwner.keys()) filled.add(owner);
    context.done.set(node, filled);
    await fillJoined(unit, nested, rows, targets, context);
  }
}
