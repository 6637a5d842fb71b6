import type { Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  accepts,
  belongsTo,
  type InstanceState,
  isViewOnly,
  keyIn,
  type Link,
  parentOf,
  relatedInMemory,
} from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import { groupBy, keep, push } from '../../base/grouping.js';
import { together } from '../../load/together.js';
import type { Draft } from '../draft/draft.js';
import { type Cause, Consequence } from '../draft/write.js';

type Doom = (state: InstanceState, cause: Cause) => void;

interface Reach {
  /** The parents' collections over the link, and those of them that cascade a delete. */
  readonly views: readonly RelationshipAttribute[];
  readonly cascading: readonly RelationshipAttribute[];
  /** Whether some parent keeps its row, as under soft delete. */
  readonly kept: boolean;
  readonly passive: boolean;
}

const DELETED: Cause = { reason: 'deleted by session.delete()' };

/** Decides what is deleted: what was asked for, the orphans, and all that cascades from them, level by level. */
export async function decideDeletes(draft: Draft, whatIf: InstanceState | undefined): Promise<void> {
  const { unit, doomed } = draft;

  const doom: Doom = (state, cause) => {
    if (doomed.has(state) || state.status === 'deleted' || (state.tracker !== unit && cause !== DELETED)) return;
    if (cause !== DELETED && draft.isAlreadyDeleted(state)) return;
    doomed.add(state, cause);
  };
  unit.changes.unflushed.doomed.forEach((state) => void doom(state, DELETED));
  if (whatIf) doom(whatIf, DELETED);
  if (unit.changes.unflushed.hasOrphans) await findOrphans(draft, doom);

  for (let followed = 0; followed < doomed.size; ) {
    const byClass = groupBy(doomed.from(followed), ({ mapper }) => mapper);
    followed = doomed.size;
    if (unit.lease.pipelines) await readChildrenAhead(draft, byClass);
    for (const [mapper, states] of byClass) {
      for (const link of mapper.incoming) await followLink(draft, link, states, doom);
      for (const relationship of mapper.relationships) {
        const outward = relationship.role === 'reference' || relationship.join.kind === 'junction';
        if (outward && relationship.cascades.has('delete')) await followOutward(draft, relationship, states, doom);
      }
    }
  }
  checkCleared(draft);
}

async function findOrphans(draft: Draft, doom: Doom): Promise<void> {
  const abandoned = new Map<RelationshipAttribute, InstanceState[]>();
  for (const state of draft.changed) {
    for (const view of state.extras?.orphanOf ?? []) {
      if (view.role === 'reference' && draft.arrivals(state, view.join as Link).length > 0) continue;
      // One that was stored without a parent, and is without one again, has not changed.
      const wasOwned = !state.hasRow || keyIn((view.join as Link).childKeys, state.storedValues) !== undefined;
      if (wasOwned) doom(state, { reason: `orphaned from ${view.label}` });
    }
    if (!state.stored) continue;
    for (const link of state.mapper.links) {
      for (const reference of link.references) {
        const dropped = reference.options.deleteOrphan && link.childKeys.some((key) => state.isChanged(key));
        if (dropped && state.mapper.isA(reference.owner)) push(abandoned, reference, state);
      }
    }
  }
  for (const [reference, owners] of abandoned) {
    const previous = await draft.lookups.related(owners, reference);
    for (const target of owners.flatMap((owner) => previous.get(owner)!)) {
      if (draft.arrivals(target, reference.join as Link).length === 0)
        doom(target, { reason: `orphaned from ${reference.label}` });
    }
  }
}

/** Whether children that are not loaded can be left to the database. */
function isPassive(link: Link, views: readonly RelationshipAttribute[]): boolean {
  if (views.some(({ options, writeOnly }) => options.passiveDeletes || writeOnly)) return true;
  if (views.some(({ cascades }) => cascades.has('delete'))) return false;
  const { onDelete } = link.foreignKey;
  // The database would take only one of the rows that make up an object of a joined hierarchy.
  if (onDelete === 'cascade') return link.child.family().every(({ tables }) => tables.length === 1);
  return onDelete === 'set null' || onDelete === 'set default' || (onDelete === 'restrict' && views.length === 0);
}

/** Whether the children of a deleted parent keep their key, for the database to change or to refuse. */
function leavesChildren({ foreignKey: { onDelete } }: Link, views: readonly RelationshipAttribute[]): boolean {
  if (onDelete === 'set null') return false;
  const isAsked = views.some(({ options }) => options.passiveDeletes === 'all');
  return isAsked || onDelete === 'set default' || (onDelete === 'restrict' && views.length === 0);
}

/** The objects that belong to some parents now, as far as a flush must know them. */
export async function childrenOf(
  draft: Draft,
  link: Link,
  parents: readonly InstanceState[],
  passive: boolean,
): Promise<(parent: InstanceState) => readonly InstanceState[]> {
  const { lookups, unit } = draft;
  const loaded = new Map(parents.map((parent) => [parent, parent.hasRow ? lookups.trusted(parent, link) : []]));
  const unknown = parents.filter((parent) => !loaded.get(parent));
  const inSessionOnly = passive || !unit.db.catalog.has(link.child);
  const found =
    unknown.length === 0
      ? undefined
      : inSessionOnly
        ? await lookups.childrenInSession(unknown, link)
        : await lookups.children(unknown, link);
  if (passive) for (const parent of unknown) push(draft.leftToDatabase, link.foreignKey, parent);
  return (parent) => {
    const stored = loaded.get(parent) ?? found?.get(parent) ?? [];
    const arrivals = draft.arrivals(parent, link);
    return keep(
      arrivals.length === 0 ? stored : [...new Set([...stored, ...arrivals])],
      (child) => child.tracker === unit && belongsTo(child, link, parent),
    );
  };
}

/** How a delete of these parents, all of one class, reaches along a link. It is undefined where it does not. */
function reachOf(draft: Draft, link: Link, parents: readonly InstanceState[]): Reach | undefined {
  const { mapper } = parents[0]!;
  const views = link.views.filter((view) => mapper.isA(view.owner) && !view.options.viewOnly);
  const cascading = views.filter(({ cascades }) => cascades.has('delete'));
  const kept = parents.some((parent) => draft.keepsRow(parent));
  if (isViewOnly(link) || (kept && cascading.length === 0)) return undefined;
  return { views, cascading, kept, passive: !kept && isPassive(link, views) };
}

/** Reads in one wait the children that a level of deletes is about to ask for. The lookups keep them. */
function readChildrenAhead(draft: Draft, byClass: ReadonlyMap<Mapper, readonly InstanceState[]>): Promise<void> {
  const loads = [...byClass].flatMap(([{ incoming }, parents]) =>
    incoming
      .filter((link) => reachOf(draft, link, parents)?.passive === false && draft.unit.db.catalog.has(link.child))
      .map((link) => ({ target: link.child, run: () => childrenOf(draft, link, parents, false) })),
  );
  return together(draft.unit, loads.length > 1 ? loads : []);
}

async function followLink(draft: Draft, link: Link, parents: readonly InstanceState[], doom: Doom): Promise<void> {
  const reach = reachOf(draft, link, parents);
  if (!reach) return;
  const { views, cascading, kept, passive } = reach;
  const { onDelete } = link.foreignKey;
  const children = await childrenOf(draft, link, parents, passive);

  // Where memory cannot judge a filter, the database says who the members are.
  const undecided = cascading.filter(
    (view) =>
      view.filter && parents.some((parent) => children(parent).some((child) => accepts(view, child) === undefined)),
  );
  const members = new Map<RelationshipAttribute, Set<InstanceState>>();
  for (const view of undecided) {
    const stored = await draft.lookups.related(
      parents.filter(({ hasRow }) => hasRow),
      view,
    );
    members.set(
      view,
      new Set(parents.flatMap((parent) => [...(stored.get(parent) ?? []), ...relatedInMemory(parent, view)])),
    );
  }

  const reasons = cascading.map(({ label }) => `cascaded from ${label}`);
  const viewOf = (child: InstanceState): number => {
    for (let index = 0; index < cascading.length; index++) {
      if (accepts(cascading[index]!, child) ?? members.get(cascading[index]!)?.has(child)) return index;
    }
    return -1;
  };
  parents.forEach((parent) => {
    const causes = reasons.map((reason) => new Consequence(reason, parent));
    const keepsRow = kept && draft.keepsRow(parent);
    for (const child of children(parent)) {
      const cause = causes[viewOf(child)];
      if (keepsRow) {
        if (cause && (!child.hasRow || draft.keepsRow(child))) doom(child, cause);
      } else if (cause) doom(child, cause);
      else if (onDelete === 'cascade')
        doom(child, new Consequence(`cascaded by the foreign key ${keyLabel(link)}`, parent));
      else if (!parent.hasRow || !leavesChildren(link, views)) push(draft.cleared, child, { link, parent });
    }
  });
}

export function keyLabel({ references, childKeys }: Link): string {
  return references[0]?.label ?? childKeys.map(({ label }) => label).join(' + ');
}

/** Follows a delete cascade to a parent, or across a link table. */
async function followOutward(
  draft: Draft,
  relationship: RelationshipAttribute,
  owners: readonly InstanceState[],
  doom: Doom,
): Promise<void> {
  const { join } = relationship;
  const unknown = owners.filter((owner) => (join.kind === 'link' ? parentOf(owner, join) === undefined : owner.hasRow));
  const { lookups, unit } = draft;
  const stored = join.kind === 'junction' ? await lookups.related(unknown, relationship) : undefined;
  if (join.kind === 'link' && unknown.length > 0) await lookups.parents(unknown, relationship);
  for (const owner of owners) {
    const ledger = join.kind === 'junction' ? owner.ledgerOf(join) : undefined;
    const targets =
      join.kind === 'link'
        ? [parentOf(owner, join)].filter((parent) => parent != null)
        : [
            ...(stored?.get(owner) ?? []).filter((target) => ledger?.get(target)?.present !== false),
            ...relatedInMemory(owner, relationship),
          ];
    for (const target of targets) {
      const fits = target.tracker === unit && accepts(relationship, target) !== false;
      if (fits && (!draft.keepsRow(owner) || draft.keepsRow(target)))
        doom(target, new Consequence(`cascaded from ${relationship.label}`, owner));
    }
  }
}

function checkCleared(draft: Draft): void {
  const { cleared, doomed } = draft;
  for (const [child, clearings] of cleared) {
    if (doomed.has(child)) cleared.delete(child);
    const required = doomed.has(child) ? undefined : clearings.find(({ link }) => !link.nullable);
    if (!required) continue;
    const { link, parent } = required;
    const cascade = link.views[0]
      ? `give ${link.views[0].label} cascade: 'all'`
      : "give its foreign key onDelete: 'cascade'";
    draft.refusal ??= new FlushError(
      'REQUIRED_REFERENCE',
      `${parent.label} cannot be deleted, since ${child.label} refers to it and ${keyLabel(link)} is required. ` +
        `Move or delete that object first, or ${cascade}.`,
    );
  }
}
