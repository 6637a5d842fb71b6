import { accepts } from '../change/views.js';
import type { Status } from '../contracts/events.js';
import type { Identity } from '../contracts/options.js';
import type { ClassOf } from '../contracts/relationships.js';
import type { OwningSession } from '../contracts/values.js';
import type { Attribute, ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import { mapperOf } from '../model/catalog.js';
import type { Link } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';
import type { InstanceState } from '../state/instance-state.js';
import { membersOf } from '../state/members.js';
import { findParent, parentOf } from '../state/parents.js';
import { stateOf } from '../state/state-of.js';
import { noticeEdits } from '../state/watch.js';
import { loadedProxy } from './proxy-views.js';
import { loadedValue, readColumn } from './read.js';

/** What an attribute has gained, kept and lost since the last flush. What is not loaded is left out. */
export interface History<Value = unknown> {
  readonly added: readonly Value[];
  readonly unchanged: readonly Value[];
  readonly deleted: readonly Value[];
}

/** What `inspect` tells of an object. It is live: each read gives the present answer. */
export interface EntityInfo<Entity = Record<string, unknown>> {
  /** Its mapping, for plugins. Unlike `mapperOf`, it also serves an object of a subclass that has none of its own. */
  readonly mapper: Mapper;
  readonly status: Status;
  /** The values of its stored primary key, or null while it has no row. */
  readonly identity: readonly unknown[] | null;
  /** Whether a flush has deleted its row. It stays true after the commit. */
  readonly wasDeleted: boolean;
  readonly session: OwningSession | null;
  isLoaded(key: keyof Entity & string): boolean;
  history(key: keyof Entity & string): History;
}

/** What `inspect` tells of a class. */
export interface ClassInfo<Entity = object> {
  /** Its mapping, for plugins. */
  readonly mapper: Mapper;
  /** The known classes at or below it, by each of their identities. */
  readonly polymorphicMap: ReadonlyMap<Identity, ClassOf<Entity>>;
}

function columnHistory(state: InstanceState, attribute: ColumnAttribute): History {
  if (state.values[attribute.slot] === undefined) return { added: [], unchanged: [], deleted: [] };
  const current = [readColumn(state, attribute)];
  if (state.hasRow && !state.isChanged(attribute)) return { added: [], unchanged: current, deleted: [] };
  const stored = state.hasRow ? attribute.type.copy(state.storedValue(attribute)) : undefined;
  return { added: current, unchanged: [], deleted: stored === undefined ? [] : [stored] };
}

function referenceHistory(state: InstanceState, link: Link): History {
  const entities = (parent: InstanceState | null | undefined): object[] =>
    parent && !parent.concealed ? [parent.entity] : [];
  const now = parentOf(state, link);
  const before = state.hasRow ? findParent(state, link, state.storedValues) : null;
  const changed = !state.hasRow || now?.hasRow === false || link.childKeys.some((key) => state.isChanged(key));
  return changed
    ? { added: entities(now), unchanged: [], deleted: entities(before) }
    : { added: [], unchanged: entities(now), deleted: [] };
}

function membersHistory(state: InstanceState, view: RelationshipAttribute): History {
  const members = membersOf(state, view)?.states();
  if (members && !state.hasRow) return { added: members.map(({ entity }) => entity), unchanged: [], deleted: [] };
  // An entry that agrees with the database is there only for the next load.
  const entries = [...(state.ledgerOf(view.join) ?? [])];
  const ledger = new Map(entries.filter(([, { present, stored }]) => present !== stored));
  const changed = (present: boolean): object[] =>
    [...ledger].flatMap(([member, change]) => {
      const fits = accepts(view, member, present ? member.values : member.storedValues) !== false;
      return change.present === present && fits ? [member.entity] : [];
    });
  const unchanged = (members ?? []).filter((member) => !ledger.has(member)).map(({ entity }) => entity);
  return { added: changed(true), unchanged, deleted: changed(false) };
}

function historyOf(state: InstanceState, attribute: Attribute): History {
  if (attribute.kind === 'column') return columnHistory(state, attribute);
  if (attribute.kind === 'proxy') return membersHistory(state, attribute.via);
  return attribute.role === 'reference'
    ? referenceHistory(state, attribute.join as Link)
    : membersHistory(state, attribute);
}

/** Whether an attribute can be read without awaiting it. */
export function isLoaded(state: InstanceState, attribute: Attribute): boolean {
  if (attribute.kind === 'column') {
    if (state.values[attribute.slot] !== undefined) return true;
    return !state.hasRow && !state.extras?.copyOf?.unloaded.includes(attribute);
  }
  return (attribute.kind === 'proxy' ? loadedProxy(state, attribute) : loadedValue(state, attribute)) !== undefined;
}

/** Tells how a class is mapped. */
export function inspect<Entity>(entityClass: ClassOf<Entity>): ClassInfo<Entity>;
/** Tells where an object stands, and what has changed. */
export function inspect<Entity extends object>(entity: Entity): EntityInfo<Entity>;
export function inspect(subject: object): ClassInfo | EntityInfo {
  if (typeof subject === 'function') {
    const mapper = mapperOf(subject as ClassOf);
    const known = mapper.family().filter((member) => member.known);
    const entries = known.flatMap((member) => member.identities.map((identity) => [identity, member.class] as const));
    return { mapper, polymorphicMap: new Map(entries) };
  }
  const state = stateOf(subject, 'inspect()');
  return {
    mapper: state.mapper,
    get status(): Status {
      return state.status;
    },
    get identity(): readonly unknown[] | null {
      const key = state.mapper.primaryKey.map((attribute) => attribute.type.copy(state.storedValue(attribute)));
      return state.hasRow && !key.includes(undefined) ? key : null;
    },
    get wasDeleted(): boolean {
      return state.wasDeleted;
    },
    get session(): OwningSession | null {
      return (state.tracker?.session ?? null) as OwningSession | null;
    },
    isLoaded: (key) => isLoaded(state, state.mapper.attribute(key)),
    history(key) {
      noticeEdits(state);
      return historyOf(state, state.mapper.attribute(key));
    },
  };
}
