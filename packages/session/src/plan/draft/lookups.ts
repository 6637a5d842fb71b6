import type { RowLock } from '@athanor/core';
import { hasValue } from '@athanor/core/internal';
import type { RelationshipAttribute } from '@athanor/mapper';
import {
  canBeRespelt,
  type IdentityKey,
  type InstanceState,
  type JunctionSide,
  keyFrom,
  keyIn,
  type Link,
  parentOf,
} from '@athanor/mapper/internal';
import { push } from '../../base/grouping.js';
import { fetchByValues } from '../../load/by-values.js';
import { fetchRelated } from '../../load/related.js';
import { refreshStates } from '../../load/reread.js';
import { selectByValues } from '../../sql/key-lists.js';
import { readerFor } from '../../sql/row-reader.js';
import { bindLookalikes, bindRespelt, keyOfValues, respelling, storedSpellings } from '../../sql/spellings.js';
import { UNFILTERED } from '../../unit/load-context.js';
import type { UnitOfWork } from '../../unit/unit-of-work.js';

type Found<Item> = Map<InstanceState, readonly Item[]>;

/** What the planner has read from the database. It outlives one attempt at a plan, so that the next reads nothing twice. */
export class Lookups {
  /** The objects whose own rows it has read again. */
  readonly confirmed = new Set<InstanceState>();
  readonly #unit: UnitOfWork;
  readonly #cache = new Map<object, Found<unknown>>();

  readonly #purpose: 'flush' | 'preview';

  constructor(unit: UnitOfWork, purpose: 'flush' | 'preview') {
    this.#unit = unit;
    this.#purpose = purpose;
  }

  /** A flush is about to write the children that it reads, and a snapshot may show some that have moved on. */
  get #lock(): RowLock | undefined {
    const isBehind = this.#purpose === 'flush' && this.#unit.lease.source === 'snapshot';
    return isBehind ? { strength: 'update', wait: undefined } : undefined;
  }

  /** The members of a collection that shows a whole join, if it was loaded in this transaction. */
  trusted(owner: InstanceState, join: Link | JunctionSide): InstanceState[] | undefined {
    const { freshness, lease } = this.#unit;
    const target = join.kind === 'link' ? join.child : join.other.mapper;
    for (const view of join.views) {
      const members = view.target === target && !view.filter ? owner.collectionOf(view) : undefined;
      if (members?.extent !== 'whole' || !freshness.vouchesFor(members, owner, lease.source)) continue;
      const states = members.states();
      // The row of a member that was expunged is still there, and needs an object in the session.
      if (states.every(({ tracker, hasRow }) => tracker === this.#unit || !hasRow)) return states;
    }
    return undefined;
  }

  /** The objects whose stored foreign keys point at these parents. */
  children(parents: readonly InstanceState[], link: Link): Promise<Found<InstanceState>> {
    return this.#cached(link, parents, async (missing) => {
      const byKey = new Map<IdentityKey | undefined, InstanceState[]>();
      const keys = missing.map((parent) => link.parentKeys.map((key) => parent.storedValue(key)));
      const loaded = await fetchByValues(this.#unit, readerFor(link.child), link.childKeys, keys, {
        ...UNFILTERED,
        lock: this.#lock,
      });
      const parents = new Map(missing.map((parent) => [keyIn(link.parentKeys, parent.storedValues), parent]));
      const keyOf = (child: InstanceState): IdentityKey | undefined => keyIn(link.childKeys, child.storedValues);
      const strangers = loaded.filter((child) => !parents.has(keyOf(child)));
      const spellings = strangers.map((child) => link.childKeys.map((key) => child.storedValue(key)));
      const respell = await respelling(this.#unit, link.foreignKey.targetColumns, spellings);
      await bindRespelt(
        this.#unit,
        link,
        strangers.map((child) => [child, parents.get(respell(keyOf(child)))]),
      );
      for (const child of loaded) push(byKey, respell(keyOf(child)), child);
      // What a stale collection still shows has been moved or deleted by someone else.
      const seen = new Set(loaded);
      const shown = missing.flatMap((parent) =>
        link.views.flatMap((view) => parent.collectionOf(view)?.states() ?? []),
      );
      const outdated = shown.filter((child) => !seen.has(child) && child.status === 'persistent' && !child.modified);
      await refreshStates(this.#unit, outdated, { missing: 'missing', locked: this.#lock !== undefined });
      return (parent) => byKey.get(keyIn(link.parentKeys, parent.storedValues));
    });
  }

  /** The session's objects that belong to these parents. The database is asked only about those that it has not confirmed. */
  async childrenInSession(parents: readonly InstanceState[], link: Link): Promise<Found<InstanceState>> {
    const unit = this.#unit;
    await bindLookalikes(unit, link, parents);
    const children = parents.flatMap((parent) => unit.childrenOf(parent, link));
    // Someone else may have moved one, and it must not go with its old parent.
    const isDoubtful = (child: InstanceState): boolean =>
      child.suspect || !unit.freshness.vouchesFor(child, parentOf(child, link) ?? child, unit.lease.source);
    const doubtful = children.filter((child) => !child.doomed && isDoubtful(child));
    await refreshStates(unit, doubtful, { missing: 'missing', locked: this.#lock !== undefined });
    const found = new Map<InstanceState, InstanceState[]>();
    for (const child of children) {
      const parent = parentOf(child, link);
      if (parent) push(found, parent, child);
    }
    return found;
  }

  /** The stored targets of a relationship, whatever global criteria hide. */
  related(owners: readonly InstanceState[], relationship: RelationshipAttribute): Promise<Found<InstanceState>> {
    return this.#cached(relationship, owners, async (missing) => {
      const [{ targetsOf }] = await fetchRelated(
        this.#unit,
        [{ relationship }],
        missing.map(({ storedValues }) => storedValues),
        UNFILTERED,
      );
      return (owner) => targetsOf(owner.storedValues);
    });
  }

  /** Brings the objects that these now refer to into the session. */
  async parents(children: readonly InstanceState[], relationship: RelationshipAttribute): Promise<void> {
    const [{ targetsOf }] = await fetchRelated(
      this.#unit,
      [{ relationship }],
      children.map(({ values }) => values),
      UNFILTERED,
    );
    await bindRespelt(
      this.#unit,
      relationship.join as Link,
      children.map((child) => [child, targetsOf(child.values)[0]]),
    );
  }

  /** The keys at the other end of these objects' link rows. */
  linkRows(owners: readonly InstanceState[], side: JunctionSide): Promise<Found<unknown[]>> {
    return this.#cached(side, owners, async (missing) => {
      const keys = missing.map((owner) => side.keys.map((key) => owner.storedValue(key)));
      const byOwner = new Map<IdentityKey | undefined, unknown[][]>();
      for (const row of await this.#selectLinks(side, side.keys.length, keys)) {
        push(
          byOwner,
          keyFrom(side.keys, (_, index) => row[index]),
          row.slice(side.keys.length),
        );
      }
      return (owner) => byOwner.get(keyIn(side.keys, owner.storedValues));
    });
  }

  /** Those of some pairs of keys that the link table has. */
  async storedPairs(side: JunctionSide, pairs: readonly unknown[][]): Promise<(pair: readonly unknown[]) => boolean> {
    const columns = [...side.keys, ...side.other.keys];
    const keyOf = (pair: readonly unknown[]): IdentityKey | undefined => keyFrom(columns, (_, index) => pair[index]);
    const stored = new Set((await this.#selectLinks(side, columns.length, pairs)).map(keyOf));
    return (pair) => stored.has(keyOf(pair));
  }

  /** Link rows by their first `width` columns, which come back as the objects spell them. */
  async #selectLinks(side: JunctionSide, width: number, keys: readonly unknown[][]): Promise<unknown[][]> {
    const columns = [...side.foreignKey.columns, ...side.other.foreignKey.columns].map(({ node }) => node);
    const constants = side.constants.map(([column, value]) => hasValue(column.node, value));
    const asked = columns.slice(0, width);
    // To lock a pair that is not there would lock the gap, and two requests that add one link would deadlock.
    const lock = width < columns.length ? this.#lock : undefined;
    const rows = await selectByValues(this.#unit, columns, { from: side.table.node, lock }, asked, keys, constants);
    if (!canBeRespelt(asked)) return rows;
    const expected = new Set(keys.map((key) => keyOfValues(asked, key)));
    const strangers = rows.filter((row) => !expected.has(keyOfValues(asked, row)));
    for (const [end, start] of [
      [side, 0],
      [side.other, side.keys.length],
    ] as const) {
      const keyOf = (row: readonly unknown[]): unknown[] => row.slice(start, start + end.keys.length);
      const stored = await storedSpellings(this.#unit, end.foreignKey.targetColumns, strangers.map(keyOf));
      for (const row of strangers)
        row.splice(start, end.keys.length, ...(stored.get(keyOfValues(end.keys, keyOf(row))) ?? keyOf(row)));
    }
    return rows;
  }

  async #cached<Item>(
    subject: object,
    states: readonly InstanceState[],
    load: (missing: readonly InstanceState[]) => Promise<(state: InstanceState) => readonly Item[] | undefined>,
  ): Promise<Found<Item>> {
    const known = (this.#cache.get(subject) ?? new Map()) as Found<Item>;
    this.#cache.set(subject, known);
    const missing = states.filter((state) => !known.has(state));
    const find = missing.length > 0 ? await load(missing) : undefined;
    for (const state of missing) known.set(state, find!(state) ?? []);
    return known;
  }
}
