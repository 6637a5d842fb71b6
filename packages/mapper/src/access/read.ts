import { addMember, removeMember } from '../change/collection.js';
import { accepts } from '../change/views.js';
import { NotLoadedError, ObjectStateError } from '../errors.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import { mapperOfTable } from '../model/catalog.js';
import type { Link } from '../model/joins.js';
import type { InstanceState } from '../state/instance-state.js';
import { instrumentationOf } from '../state/instrumentation.js';
import { membersOf } from '../state/members.js';
import { parentOf } from '../state/parents.js';
import { createPlaceholder } from '../state/placeholder.js';
import { catchUpPositionOf } from '../state/renumbering.js';
import type { Tracker } from '../state/tracker.js';
import { handOut } from '../state/watch.js';

/** What a column with no value in its slot reads as. */
export function readMissing(state: InstanceState, attribute: ColumnAttribute): unknown {
  const isNew = state.status === 'transient' || state.status === 'pending';
  if (isNew && !state.extras?.copyOf?.unloaded.includes(attribute)) {
    return attribute.nullable && !attribute.column.default ? null : undefined;
  }
  throw new NotLoadedError(
    `${attribute.label} is not loaded, since it is deferred or was not selected. Add .with({ ${attribute.key}: true }) ` +
      `to the query, or await session.load(object, { ${attribute.key}: true }).`,
  );
}

export function readColumn(state: InstanceState, attribute: ColumnAttribute): unknown {
  if (attribute.isPosition) catchUpPositionOf(state);
  const value = state.values[attribute.slot];
  if (value === undefined) return readMissing(state, attribute);
  return attribute.mutableSlot >= 0 ? handOut(state, attribute, value) : value;
}

/** Whether only the database can tell what a view-only relationship of a pending object holds. */
function needsDatabase(state: InstanceState, view: RelationshipAttribute): boolean {
  if (!state.tracker) return false;
  const { join } = view;
  const heldBy = (views: readonly RelationshipAttribute[]): InstanceState[] =>
    views.flatMap((other) => state.collectionOf(other)?.states() ?? []);
  if (view.filter && heldBy(join.views).some((member) => accepts(view, member) === undefined)) return true;
  if (join.kind === 'link' || !mapperOfTable(join.table)) return false;
  // Its link rows are objects of a class. Only a collection of those can show that there are none.
  const views = state.mapper.incoming.flatMap((link) => (link.foreignKey.table === join.table ? link.views : []));
  return views.length === 0 || heldBy(views).length > 0;
}

/** What a relationship reads as, or undefined if it is not loaded. */
export function loadedValue(state: InstanceState, relationship: RelationshipAttribute): unknown {
  if (relationship.role === 'reference') {
    const link = relationship.join as Link;
    const parent = parentOf(state, link);
    if (!parent) return parent;
    if (parent.concealed) return parent.concealed === 'hidden' || state.parentIn(link) === null ? null : undefined;
    // Kept, so that it can still be read once the session has closed.
    if (parent.hasRow) state.setParent(link, parent);
    return accepts(relationship, parent) === false ? null : parent.entity;
  }
  if (!state.hasRow && relationship.options.viewOnly && needsDatabase(state, relationship)) return undefined;
  const members = membersOf(state, relationship);
  if (!members) return undefined;
  if (!relationship.many) return members.adapter.members()[0] ?? null;
  if (members.adapter.reconcile) state.tracker?.watch(state);
  members.adapted ??= instrumentationOf(state.mapper).adaptCollection(members);
  return members.adapted;
}

export function trackerOf(state: InstanceState, { label, key }: { label: string; key: string }): Tracker {
  if (state.tracker) return state.tracker;
  throw new ObjectStateError(
    'DETACHED',
    `${label} cannot be loaded, since ${state.label} is in no session. Add .with({ ${key}: true }) to the query ` +
      'that loaded it, or add the object to an open session.',
  );
}

/** Loads a relationship unless it is loaded, and resolves to its value. */
export async function loadValue(state: InstanceState, relationship: RelationshipAttribute): Promise<unknown> {
  if (loadedValue(state, relationship) === undefined) await trackerOf(state, relationship).load(state, relationship);
  const value = loadedValue(state, relationship);
  if (value !== undefined) return value;
  trackerOf(state, relationship);
  if (!state.hasRow)
    throw new NotLoadedError(`Only the database can tell what ${relationship.label} holds. Flush the session first.`);
  throw new NotLoadedError(`${relationship.label} was unloaded again while it was awaited. Await it once more.`);
}

export function readRelationship(state: InstanceState, relationship: RelationshipAttribute): unknown {
  const value = relationship.writeOnly ? undefined : loadedValue(state, relationship);
  if (value !== undefined) return value;
  const load = (): Promise<unknown> => loadValue(state, relationship);
  if (!relationship.many) return createPlaceholder({ state, attribute: relationship, load });

  const add = (...members: unknown[]): void => {
    if (!state.constructing) for (const member of members) addMember(state, relationship, member);
  };
  const remove = (member: unknown): boolean => removeMember(state, relationship, member);
  if (!relationship.writeOnly) return createPlaceholder({ state, attribute: relationship, load, add, remove });
  return {
    add,
    remove,
    query: () => trackerOf(state, relationship).query(state, relationship),
    [Symbol.iterator](): never {
      throw new NotLoadedError(`${relationship.label} is write-only, so it is never loaded. Read it with .query().`);
    },
  };
}
