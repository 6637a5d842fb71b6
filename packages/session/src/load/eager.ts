import { checkOptions, type MaybePromise } from '@athanor/core';
import type { ColumnAttribute, Mapper } from '@athanor/mapper';
import {
  fillMembers,
  fillReference,
  type InstanceState,
  isLoaded,
  type Link,
  parentOf,
  stateOf,
} from '@athanor/mapper/internal';
import { keep, mappersOf } from '../base/grouping.js';
import { BUILTIN_LOADERS, type Loader, type LoadRequest } from '../contracts/loader.js';
import { isLoadedBy, isNarrowed, type LoadNode, type LoadPlan, NOTHING_MORE } from '../sql/load-plan.js';
import { forRelated, type LoadContext, PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { JoinedIn } from './fill-joined.js';
import { nodesFor } from './joined.js';
import type { NodeGroup } from './related.js';
import { refreshStates } from './reread.js';
import { selectIn } from './select-in.js';
import { type Load, together } from './together.js';
import { loadTree } from './tree.js';

/** Calls a loader's method with a request for these owners. */
export function callLoader(
  unit: UnitOfWork,
  loader: Loader,
  method: 'afterQuery' | 'onAwait',
  nodes: NodeGroup,
  owners: readonly InstanceState[],
  context: LoadContext,
  done: JoinedIn,
): MaybePromise<void> {
  const { relationship } = nodes[0];
  const statesOf = (entities: readonly object[]): InstanceState[] =>
    entities.map((entity) => stateOf(entity, `The loader "${loader.name}"`));
  const request: LoadRequest = {
    session: unit.session,
    relationship,
    // Not a getter: V8 keeps a literal's getter in its old generation, from where it would hold every owner.
    owners: owners.map(({ entity }) => entity),
    select: (some) =>
      some ? selectIn(unit, nodes, statesOf(some), context) : selectIn(unit, nodes, owners, context, done),
    isLoaded: (owner) => isLoaded(stateOf(owner), relationship),
    fill(entity, targets, options = {}): void {
      checkOptions('fill()', options, ['partial']);
      const { partial = false } = options;
      const [owner, members] = [stateOf(entity), statesOf(targets)];
      if (relationship.role === 'reference') fillReference(owner, relationship.join as Link, members[0] ?? null);
      else fillMembers(owner, relationship, members, partial ? 'part' : 'whole', unit.tick());
    },
  };
  const call = (): MaybePromise<void> => (loader[method] ? loader[method](request) : request.select());
  return BUILTIN_LOADERS.includes(loader) ? call() : unit.gate.inScope('listener', call);
}

function needsLoading(unit: UnitOfWork, owner: InstanceState, node: LoadNode, { reload }: LoadContext): boolean {
  const { relationship, byDefault } = node;
  if (relationship.role === 'reference')
    return !byDefault || owner.parentIn(relationship.join as Link) === undefined || !isLoaded(owner, relationship);
  const members = owner.collectionOf(relationship);
  if (!members || !unit.freshness.isConfirmed(members)) return true;
  return (
    !byDefault && (reload === true || members.extent !== 'whole' || isNarrowed(node) || node.orderBy !== undefined)
  );
}

function needsAny(unit: UnitOfWork, owner: InstanceState, nodes: NodeGroup, context: LoadContext): boolean {
  for (const node of nodes) if (needsLoading(unit, owner, node, context)) return true;
  return false;
}

/** The objects that a relationship now holds for some owners. */
export function targetsOf(owners: readonly InstanceState[], { relationship }: LoadNode): InstanceState[] {
  const { join, role } = relationship;
  const targets: InstanceState[] = [];
  owners.forEach((owner) => {
    const parent = role === 'reference' ? parentOf(owner, join as Link) : undefined;
    if (parent) targets.push(parent);
    else if (role === 'members')
      for (const member of owner.collectionOf(relationship)?.states() ?? []) targets.push(member);
  });
  // A child has one parent, so only the other kinds can repeat.
  return role === 'members' && join.kind === 'link' ? targets : [...new Set(targets)];
}

/** Puts filtered relationships over one join together, so that one statement serves them all. */
function grouped(nodes: readonly LoadNode[]): NodeGroup[] {
  const groups: [LoadNode, ...LoadNode[]][] = [];
  const shares = (node: LoadNode): boolean =>
    node.relationship.filter !== undefined &&
    node.relationship.role === 'members' &&
    !isNarrowed(node) &&
    !node.only &&
    !node.depth &&
    !nodes.some(({ relationship, forClass }) => forClass && relationship === node.relationship) &&
    (node.strategy ?? 'selectIn') === 'selectIn';
  for (const node of nodes) {
    const { join, target, owner } = node.relationship;
    const group = shares(node)
      ? groups.find(
          ([first]) =>
            shares(first) &&
            first.relationship.join === join &&
            first.relationship.target === target &&
            first.relationship.owner === owner,
        )
      : undefined;
    if (group) group.push(node);
    else groups.push([node]);
  }
  return groups;
}

/** Whether objects of a class or its subclasses can have anything to load beyond their rows. */
export function mayLoadMore(unit: UnitOfWork, mapper: Mapper, plan: LoadPlan): boolean {
  return plan !== NOTHING_MORE || mapper.children.length > 0 || unit.db.catalog.eagerRelationships(mapper).length > 0;
}

/** Whether a column that a plan names is yet to be read for an object. */
function lacks(unit: UnitOfWork, state: InstanceState, column: ColumnAttribute, { computed }: LoadContext): boolean {
  if (!state.mapper.isA(column.owner)) return false;
  if (!isLoaded(state, column)) return true;
  if (state.status !== 'persistent') return false;
  return column.derived ? !computed?.get(state)?.includes(column) : unit.freshness.isStale(state);
}

/** Some objects, and what is to be loaded for them. */
type Branch = readonly [readonly InstanceState[], LoadPlan];

/** One walk over a plan, level by level. */
class PlanWalk {
  readonly #unit: UnitOfWork;
  readonly #context: LoadContext;
  readonly #done: JoinedIn;
  readonly #seen = new Set<InstanceState>();
  #nextLevel: Branch[] = [];

  constructor(unit: UnitOfWork, context: LoadContext, done: JoinedIn) {
    this.#unit = unit;
    this.#context = context;
    this.#done = done;
  }

  async from(root: Branch): Promise<void> {
    const [unit, context] = [this.#unit, this.#context];
    for (let level = [root]; level.length > 0; level = this.#nextLevel) {
      this.#nextLevel = [];
      const loads: Load[] = [];
      for (const [all, plan] of level) {
        const states = keep(all, ({ tracker }) => tracker === unit);
        const { columns } = plan;
        const lacksAny = (state: InstanceState): boolean =>
          columns.some((column) => lacks(unit, state, column, context));
        const lacking = columns.length === 0 ? [] : states.filter(lacksAny);
        if (lacking.length > 0)
          await refreshStates(unit, lacking, { columns, missing: 'missing', excluded: context.excluded });
        loads.push(...this.#loadsOf(states, plan));
      }
      await together(unit, loads);
    }
  }

  #loadsOf(states: readonly InstanceState[], plan: LoadPlan): Load[] {
    const mappers = mappersOf(states);
    const named = nodesFor(this.#unit, mappers, plan);
    return grouped(named).map((nodes): Load => {
      const { relationship, strategy = 'selectIn', depth } = nodes[0];
      const loader = this.#unit.db.catalog.loaderNamed(strategy, relationship);
      const classes = new Set([...mappers].filter((mapper) => isLoadedBy(nodes[0], named, mapper)));
      const owners = classes.size === mappers.size ? states : states.filter(({ mapper }) => classes.has(mapper));
      if (depth !== undefined) return { target: undefined, run: () => this.#loadTree(nodes[0], owners) };
      const target = BUILTIN_LOADERS.includes(loader) ? relationship.target : undefined;
      return { target, run: () => this.#load(loader, nodes, owners) };
    });
  }

  async #loadTree(node: LoadNode, owners: readonly InstanceState[]): Promise<void> {
    const members = await loadTree(this.#unit, node, owners, forRelated(this.#context));
    this.#nextLevel.push([members, node.nested ?? NOTHING_MORE]);
  }

  async #load(loader: Loader, nodes: NodeGroup, owners: readonly InstanceState[]): Promise<void> {
    const [unit, context, done, seen] = [this.#unit, this.#context, this.#done, this.#seen];
    if (!loader.afterQuery) {
      for (const owner of owners) owner.chooseLoader(nodes[0].relationship, loader.name);
      return;
    }
    const filled = done.get(nodes[0]);
    const due = keep(owners, (owner) => !filled?.has(owner) && needsAny(unit, owner, nodes, context));
    if (due.length > 0) await callLoader(unit, loader, 'afterQuery', nodes, due, forRelated(context), done);
    for (const node of nodes) {
      const nested = node.nested ?? NOTHING_MORE;
      if (!mayLoadMore(unit, node.relationship.target, nested)) continue;
      // Mappings may load each other in a circle, so beyond what the plan names each object is visited once.
      const held = targetsOf(owners, node);
      const targets = nested === NOTHING_MORE ? held.filter((target) => !seen.has(target) && seen.add(target)) : held;
      if (targets.length > 0) this.#nextLevel.push([targets, nested]);
    }
  }
}

/** Loads what a plan names, and what the mappings ask for. */
export function applyPlan(
  unit: UnitOfWork,
  roots: readonly InstanceState[],
  plan: LoadPlan,
  context: LoadContext,
  done: JoinedIn = new Map(),
): Promise<void> {
  return new PlanWalk(unit, context.computed ? context : { ...context, computed: new Map() }, done).from([roots, plan]);
}

/** What is loaded for a streamed object is let go of with it, since it would keep that object alive. */
export function contextFor({ streams, identity }: UnitOfWork, owner: InstanceState): LoadContext {
  if (!streams.any) return PLAIN;
  const isFromEarlierBatch = identity.spaceOf(owner.mapper).isWeak(owner);
  return { created: (streams.holding(owner) ?? (isFromEarlierBatch ? streams.innermost : undefined))?.batch };
}
