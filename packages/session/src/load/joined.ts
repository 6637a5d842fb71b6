import type { ExpressionNode, OrderingNode } from '@athanor/core';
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
import type { JoinedParts } from '../sql/build-select.js';
import { type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';
import { type RowReader, readerFor } from '../sql/row-reader.js';
import { bindRespelt } from '../sql/spellings.js';
import type { LoadContext } from '../unit/load-context.js';
import { forRelated } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fillCollections, inKeyOrder } from './fill.js';
import { hydrate } from './hydrate.js';

/** A relationship whose targets are in its owners' rows. */
export interface JoinedLoad {
  readonly node: LoadNode;
  readonly reader: RowReader;
  readonly offset: number;
  readonly nested: readonly JoinedLoad[];
}

export interface PlannedJoins extends JoinedParts {
  readonly loads: JoinedLoad[];
}

/** The relationships to load for objects of these classes: those that a plan names, and those that their mappings do. */
export function nodesFor(unit: UnitOfWork, mappers: Iterable<Mapper>, plan: LoadPlan): readonly LoadNode[] {
  let { nodes } = plan;
  for (const mapper of mappers) {
    for (const relationship of unit.db.catalog.eagerRelationships(mapper)) {
      if (nodes.some((node) => node.relationship === relationship)) continue;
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

/** Plans the joins for the relationships that ask for them. It is undefined if none does. */
export function planJoins(
  unit: UnitOfWork,
  reader: RowReader,
  plan: LoadPlan,
  columns: readonly ExpressionNode[],
  which: 'all' | 'named' = 'all',
): PlannedJoins | undefined {
  let parts: PlannedJoins | undefined;
  const visit = (owner: RowReader, ownPlan: LoadPlan, above: readonly RelationshipAttribute[]): JoinedLoad[] =>
    nodesFor(unit, which === 'all' ? [owner.mapper] : [], ownPlan).flatMap((node): JoinedLoad[] => {
      const { relationship, strategy } = node;
      const asks = strategy !== undefined && unit.db.catalog.loaderNamed(strategy, relationship).joins;
      if (!asks || node.limit !== undefined || node.depth || !owner.mapper.isA(relationship.owner)) return [];
      // Mappings that join each other would go on for ever.
      if (
        node.byDefault &&
        above.some(({ join }) => join === relationship.join || ('other' in join && join.other === relationship.join))
      )
        return [];

      parts ??= { columns: [...columns], joins: [], orderBy: [], loads: [], fansOut: false };
      const alias = `joined${parts.joins.length}`;
      const target = targetReader(node, alias);
      const path = pathOf(node, target.source, `${alias}_link`);
      const offset = parts.columns.length;
      parts.columns.push(...target.columns);
      parts.joins.push(...joinAlong(path, path.ownerKeys.map(owner.source.column), 'left'));
      parts.orderBy.push(...orderOf(node, target.source));
      parts.fansOut ||= relationship.role === 'members';
      return [
        { node, reader: target, offset, nested: visit(target, node.nested ?? NOTHING_MORE, [...above, relationship]) },
      ];
    });
  const loads = visit(reader, plan, []);
  parts?.loads.push(...loads);
  return parts;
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

/** Fills the joined relationships of the owners of some rows. `done` collects the nodes that need no statement of their own. */
export async function fillJoined(
  unit: UnitOfWork,
  loads: readonly JoinedLoad[],
  rows: readonly unknown[][],
  owners: readonly (InstanceState | undefined)[],
  context: LoadContext & { readonly hidden: boolean; readonly done: Set<LoadNode> },
): Promise<void> {
  for (const { node, reader, offset, nested } of loads) {
    const { relationship } = node;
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
    context.done.add(node);
    await fillJoined(unit, nested, rows, targets, context);
  }
}
