import {
  Expression,
  type ExpressionNode,
  type MaybePromise,
  type OrderingNode,
  or,
  rowNumber,
  type SelectNode,
  when,
} from '@athanor/core';
import { Alias, allOf, Ordering, selectNode } from '@athanor/core/internal';
import { type IdentityKey, type InstanceState, keyIn, relationshipPath } from '@athanor/mapper/internal';
import { applyCriteria } from '../sql/criteria.js';
import { keyConditions, runSelect } from '../sql/key-lists.js';
import { type LoadNode, type LoadPlan, mergePlans, NOTHING_MORE } from '../sql/load-plan.js';
import type { RowReader } from '../sql/row-reader.js';
import { treeConditions } from '../sql/tree-conditions.js';
import type { LoadContext, Related } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { inKeyOrder } from './fill.js';
import { fillJoined, type JoinedIn } from './fill-joined.js';
import { hydrate } from './hydrate.js';
import {
  type JoinedLoad,
  type JoinScope,
  orderOf,
  type PlannedJoins,
  pathOf,
  planJoins,
  targetReader,
} from './joined.js';
import { inexactKeyError, RespeltKeys } from './respelt-keys.js';
import { addShared, byTarget, takeOwnerLists } from './shared-targets.js';
import { TargetGroups } from './target-groups.js';

/** One relationship, or several filtered ones over the same join. */
export type NodeGroup = readonly [LoadNode, ...LoadNode[]];

function numbering(
  orderBy: readonly OrderingNode[],
  reader: RowReader,
  partition: readonly ExpressionNode[] = [],
): Expression<number> {
  const byKey = reader.mapper.primaryKey.map((key) => new Expression(reader.source.column(key)));
  const terms = [...orderBy.map((term) => new Ordering(term)), ...byKey];
  return rowNumber().over({ partitionBy: partition.map((node) => new Expression(node)), orderBy: terms });
}

/** Keeps the first rows of each owner. The last column numbers them. */
function firstOfEach(select: SelectNode, limit: number): SelectNode {
  const ranked = new Alias<Record<string, unknown>>({
    kind: 'derived',
    query: { ...select, orderBy: [] },
    alias: 'ranked',
  });
  const columns = Object.values(ranked.c);
  const rank = columns.at(-1)!;
  return selectNode(
    columns.map(({ node }) => node),
    { from: ranked.node, where: rank.lte(limit).node, orderBy: [rank.asc().node] },
  );
}

/** What the statements of a relationship need to know of a target. */
export type Loadable = Pick<InstanceState, 'key' | 'storedValues'>;

/** What turns those statements' rows into targets: the session's objects, or the rows of a plain read. */
export interface Receiver<Target> {
  planJoins(reader: RowReader, plan: LoadPlan, scope: JoinScope): PlannedJoins | undefined;
  take(reader: RowReader, rows: readonly unknown[][]): MaybePromise<readonly (Target | undefined)[]>;
  fillJoined(
    loads: readonly JoinedLoad[],
    rows: readonly unknown[][],
    owners: readonly Target[],
    hidden: boolean,
  ): Promise<void>;
}

/** Loads the targets of some owners, given as their values. With `done`, what lies beneath them may be joined in. */
export function fetchRelated(
  unit: UnitOfWork,
  nodes: NodeGroup,
  owners: readonly (readonly unknown[])[],
  context: LoadContext,
  done?: JoinedIn,
): Promise<[Related, ...Related[]]> {
  return fetchTargets<InstanceState>(unit, nodes, owners, context, {
    planJoins: (reader, plan, scope) => done && planJoins(unit, reader, plan, scope),
    take: (reader, rows) => hydrate(unit, reader, rows, context),
    fillJoined: (loads, rows, states, hidden) =>
      fillJoined(unit, loads, rows, states, { ...context, hidden, done: done! }),
  });
}

/** For a recursive node, the result also has the targets of its targets, to its depth. */
export async function fetchTargets<Target extends Loadable>(
  unit: UnitOfWork,
  nodes: NodeGroup,
  owners: readonly (readonly unknown[])[],
  context: LoadContext,
  receiver: Receiver<Target>,
): Promise<[Related<Target>, ...Related<Target>[]]> {
  const [node] = nodes;
  const { relationship, limit, depth } = node;
  const together = nodes.length > 1;
  const reader = targetReader(
    together ? { ...node, nested: nodes.map(({ nested }) => nested ?? NOTHING_MORE).reduce(mergePlans) } : node,
  );
  const { source } = reader;
  const path = together ? relationshipPath(relationship, source, { filtered: false }) : pathOf(node, source);
  const orderBy = together ? [] : orderOf(node, source);

  const columns = [...reader.columns];
  const keysAt = path.keys.map((key) => (columns.includes(key) ? columns.indexOf(key) : columns.push(key) - 1));
  const keyPlaces = path.keys.map(({ type }, index) => ({ type, slot: keysAt[index]! }));
  const filters = together
    ? nodes.map((each) => new Expression<boolean>(source.adapt(each.relationship.filter!.condition)))
    : [];
  // Each relationship gets a column that says whether the row is its own, and at what place.
  const marksAt = filters.map(
    (filter, index) => columns.push(when(filter, numbering(orderOf(nodes[index]!, source), reader)).end().node) - 1,
  );
  if (limit !== undefined) columns.push(numbering(orderBy, reader, path.keys).node);
  const { from, joins, where } = path;
  const joined =
    !together && limit === undefined && !depth
      ? receiver.planJoins(reader, node.nested ?? NOTHING_MORE, {
          select: selectNode(columns, { from, joins, where, orderBy }),
          context,
          from: relationship,
          wary: true,
        })
      : undefined;

  const groups = nodes.map(() => new TargetGroups<Target>());
  const expect = (values: readonly unknown[]): boolean => {
    const key = keyIn(path.ownerKeys, values);
    if (key === undefined || !groups[0]!.expect(key)) return false;
    for (let index = 1; index < groups.length; index++) groups[index]!.expect(key);
    return true;
  };
  const keys = owners.filter(expect);
  const plain = !together && !joined && !depth && limit === undefined && orderBy.length === 0;
  const shared =
    plain && relationship.join.kind === 'junction'
      ? byTarget(unit, reader, relationship.join, path, keys.length)
      : undefined;
  const respelt = RespeltKeys.of(unit, relationship, keyPlaces);
  let hidden = false;
  // Made at once, since an owner's values may change while a statement is on its way.
  const slots = path.ownerKeys.map(({ slot }) => slot);
  const conditions = depth
    ? treeConditions(unit, node, path.keys, keys)
    : [...keyConditions(unit, path.keys, keys, slots)];
  for (const within of conditions) {
    const links = selectNode(joined?.columns ?? columns, {
      from,
      joins: [...joins, ...(joined?.joins ?? [])],
      where: allOf(within, where, together ? or(...filters).node : undefined),
      orderBy: [...orderBy, ...(joined?.orderBy ?? [])],
    });
    const select = shared?.(links) ?? links;
    const filtered = applyCriteria(unit, select, reader.mapper, 'relationship', context);
    hidden ||= filtered !== select;
    const rows = await runSelect(unit, limit === undefined ? filtered : firstOfEach(filtered, limit));
    // Read before hydration, since a row may become an object's values and be changed by a listener.
    const lists = shared && takeOwnerLists(rows);
    const ownKeys = shared ? [] : rows.map((row) => keyIn(keyPlaces, row));
    const take = async (): Promise<Target[]> => (await receiver.take(reader, rows)) as Target[];
    // In a tree, the targets are owners too.
    const branches = depth ? await take() : undefined;
    for (const { storedValues } of branches ?? []) if (expect(storedValues)) keys.push(storedValues);
    // An object of the session may name another parent than its row does.
    if (branches && relationship.role === 'reference') for (const key of ownKeys) groups[0]!.expect(key!);
    const rowKeys = respelt ? await respelt.keysOf(rows, ownKeys, groups[0]!) : ownKeys;
    const states = branches ?? (await take());
    const added = groups.every((group, index) => {
      if (lists) return addShared(group, lists, states);
      if (!together) return group.add(rowKeys, states);
      const own = markedRows(rows, marksAt[index]!);
      return group.add(
        own.map((at) => rowKeys[at]),
        own.map((at) => states[at]!),
      );
    });
    if (!added) throw inexactKeyError(relationship);
    if (joined) await receiver.fillJoined(joined.loads, rows, states, hidden);
  }

  const respell = await respelt?.targetKeys(keys, groups[0]!, hidden);
  const keyOf = (owner: readonly unknown[]): IdentityKey | undefined => {
    const key = keyIn(path.ownerKeys, owner);
    return respell ? respell(key) : key;
  };
  return groups.map((group, index): Related<Target> => {
    const mayRepeat = joined !== undefined || depth !== undefined || relationship.join.kind === 'junction';
    group.arrange((members) => {
      if (ascends(members)) return;
      if (mayRepeat) dropRepeats(members);
      inKeyOrder(nodes[index]!, members);
    });
    return { hidden, targetsOf: (owner) => group.get(keyOf(owner)) };
  }) as [Related<Target>, ...Related<Target>[]];
}

/** The indexes of the rows that have a number in a column, in its order. */
function markedRows(rows: readonly (readonly unknown[])[], mark: number): number[] {
  const own = [...rows.keys()].filter((at) => rows[at]![mark] !== null);
  return own.sort((a, b) => Number(rows[a]![mark]) - Number(rows[b]![mark]));
}

/** Whether each key is higher than the last, so that there is nothing to sort and no object comes twice. */
function ascends(members: readonly Loadable[]): boolean {
  for (let index = 1; index < members.length; index++)
    if (!(members[index - 1]!.key! < members[index]!.key!)) return false;
  return true;
}

function dropRepeats(members: Loadable[]): void {
  if (members.length <= 8 && members.every((member, index) => members.indexOf(member) === index)) return;
  const distinct = new Set(members);
  members.length = 0;
  for (const member of distinct) members.push(member);
}
