import {
  canBeRespelt,
  type InstanceState,
  isViewOnly,
  type JunctionSide,
  keyFrom,
  writable,
} from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import { push } from '../../base/grouping.js';
import type { PlanEntry } from '../../contracts/plan.js';
import type { Draft } from '../draft/draft.js';
import { agree, lacksKey, nullKeyError } from './key-checks.js';
import { classWritesOf, isWrittenByClass, withOneWriter } from './link-classes.js';
import { LinkWrite } from './link-write.js';
import type { RowWrites } from './row-writes.js';

const storedKeys = (state: InstanceState, side: JunctionSide): unknown[] =>
  side.keys.map((key) => state.storedValue(key));

/** The stored members that the program has taken out of a collection. */
const removedFrom = (owner: InstanceState, side: JunctionSide): InstanceState[] =>
  [...(owner.ledgerOf(side) ?? [])].flatMap(([member, { present }]) => (!present && member.hasRow ? [member] : []));

/** Works out which link rows are inserted and deleted. */
export class LinkWrites {
  links: LinkWrite[] = [];
  readonly #draft: Draft;
  readonly #rows: RowWrites;
  /** Either end may bring up a row, and it is written once. */
  readonly #seen = new Map<JunctionSide, Set<unknown>>();

  constructor(draft: Draft, rows: RowWrites) {
    this.#draft = draft;
    this.#rows = rows;
  }

  async decide(): Promise<void> {
    const released = new Map<JunctionSide, InstanceState[]>();
    const { mappers, updates, deletes } = this.#rows;
    const linked = [...mappers].some(({ junctions }) => junctions.length > 0);
    (linked ? updates.concat(deletes) : []).forEach(({ kind, state, mapper }) => {
      if (mapper.junctions.length === 0 || (kind === 'delete' && this.#draft.keepsRow(state))) return;
      for (const side of mapper.junctions) {
        const moves =
          kind === 'delete' || (side.foreignKey.onUpdate !== 'cascade' && this.#rows.keys.isRekeyed(state, side.keys));
        if (!moves) continue;
        if (!isViewOnly(side) && !isWrittenByClass(this.#draft, side)) push(released, side, state);
        else if (kind === 'delete') this.#draft.unknownLinks.add(side);
      }
    });
    for (const [side, owners] of released) await this.#release(side, owners);
    await this.#applyLedgers();
    this.links = withOneWriter(this.#draft, this.#rows, this.links);
  }

  /** Deletes the link rows of objects that go, and moves those of objects whose keys change. */
  async #release(side: JunctionSide, owners: readonly InstanceState[]): Promise<void> {
    const draft = this.#draft;
    const { lookups, unit, doomed } = draft;
    const passive =
      side.foreignKey.onDelete === 'cascade' || writable(side.views).some(({ options }) => options.passiveDeletes);
    const leaves = passive || !unit.db.catalog.has(side.other.mapper);
    const restricts = side.views.some(({ options }) => options.passiveDeletes === 'all');
    const known = new Map<InstanceState, InstanceState[]>();
    const unknown: InstanceState[] = [];
    const left: InstanceState[] = [];
    owners.forEach((owner) => {
      const members = owner.collections && !owner.ledgerOf(side)?.size && lookups.trusted(owner, side);
      if (restricts && doomed.has(owner)) {
        known.set(owner, removedFrom(owner, side));
        left.push(owner);
      } else if (members) known.set(owner, members);
      else if (!leaves || !doomed.has(owner)) unknown.push(owner);
      else left.push(owner);
    });
    if (left.length > 0) {
      draft.leftToDatabase.set(side.foreignKey, left.concat(draft.leftToDatabase.get(side.foreignKey) ?? []));
      draft.unknownLinks.add(side);
    }
    const stored = await lookups.linkRows(unknown, side);
    const { other } = side;
    const byPrimaryKey = other.keys.every((key, index) => key === other.mapper.primaryKey[index]);
    if (!byPrimaryKey || canBeRespelt(other.keys)) draft.unknownLinks.add(side);
    const find = (keys: readonly unknown[]): InstanceState | undefined =>
      byPrimaryKey ? unit.identity.get(other.mapper, keyFrom(other.keys, (_, index) => keys[index])!) : undefined;

    for (const owner of [...known.keys(), ...unknown]) {
      const cause = this.#rows.writeOf(owner);
      const ends =
        known.get(owner)?.map((member) => [member, storedKeys(member, other)] as const) ??
        stored.get(owner)?.map((keys) => [find(keys), keys] as const);
      for (const [member, keys] of ends ?? []) {
        if (!this.#delete(side, owner, member, [...storedKeys(owner, side), ...keys], cause)) continue;
        const stays =
          !doomed.has(owner) &&
          !(member && (doomed.has(member) || owner.ledgerOf(side)?.get(member)?.present === false));
        if (stays)
          this.links.push(
            new LinkWrite(
              'insert',
              side,
              owner,
              member,
              [...this.#planned(owner, side), ...(member ? this.#planned(member, other) : keys)],
              cause,
            ),
          );
      }
    }
  }

  async #applyLedgers(): Promise<void> {
    const { unit, doomed, lookups } = this.#draft;
    const uncertain = new Map<JunctionSide, (readonly [InstanceState, InstanceState, boolean])[]>();
    const isSaved = (state: InstanceState): boolean => state.hasRow || state.tracker === unit;
    for (const owner of this.#rows.withLedgers) {
      if (doomed.has(owner)) continue;
      for (const side of owner.mapper.junctions) {
        for (const [member, { present, stored }] of owner.ledgerOf(side) ?? []) {
          const mirrored = member.tracker === unit && member.ledgerOf(side.other)?.has(owner);
          if (doomed.has(member) || member.doomed || !isSaved(member) || (mirrored && !side.first)) continue;
          if (stored === undefined) push(uncertain, side, [owner, member, present]);
          else this.#change(side, owner, member, present);
        }
      }
    }
    for (const [side, changes] of uncertain) {
      const pairs = changes.map(([owner, member]) => [...storedKeys(owner, side), ...storedKeys(member, side.other)]);
      const byClass = classWritesOf(this.#draft, this.#rows, side);
      const isStored = await lookups.storedPairs(side, pairs);
      for (const [index, [owner, member, present]] of changes.entries()) {
        const isBeingDeleted =
          present && byClass?.has('delete', new LinkWrite('delete', side, owner, member, pairs[index]!));
        if (isBeingDeleted || isStored(pairs[index]!) !== present) this.#change(side, owner, member, present);
      }
    }
  }

  #change(side: JunctionSide, owner: InstanceState, member: InstanceState, present: boolean): void {
    if (present) this.#draft.refusal ??= this.#keyRefusal(side, owner, member);
    if (!present) this.#delete(side, owner, member, [...storedKeys(owner, side), ...storedKeys(member, side.other)]);
    else
      this.links.push(
        new LinkWrite('insert', side, owner, member, [
          ...this.#planned(owner, side),
          ...this.#planned(member, side.other),
        ]),
      );
  }

  /** Why no link row can tie these two objects together, if none can. */
  #keyRefusal(side: JunctionSide, owner: InstanceState, member: InstanceState): FlushError | undefined {
    const { keys } = this.#rows;
    const { other, table } = side;
    for (const [state, end] of [
      [owner, side],
      [member, other],
    ] as const) {
      const empty = end.keys.find((key) => key.nullable && lacksKey(state, key, keys.planned(state, key)));
      if (empty) return nullKeyError(state, empty, `A row of ${table.name}`);
    }
    const shared = side.foreignKey.columns.find((column, index) => {
      const at = other.foreignKey.columns.indexOf(column);
      return at >= 0 && !agree(column, keys.planned(owner, side.keys[index]!), keys.planned(member, other.keys[at]!));
    });
    if (!shared) return undefined;
    return new FlushError(
      'KEYS_DISAGREE',
      `${owner.label} and ${member.label} cannot be linked, since they differ in ${shared.key}, which ${table.name} holds once for both.`,
    );
  }

  #planned(state: InstanceState, side: JunctionSide): unknown[] {
    return side.keys.map((key) => this.#rows.keys.planned(state, key));
  }

  /** Returns false if the row is already being deleted. */
  #delete(
    side: JunctionSide,
    owner: InstanceState,
    member: InstanceState | undefined,
    keys: readonly unknown[],
    cause?: PlanEntry,
  ): boolean {
    const first = side.first ? side : side.other;
    const ordered = side.first ? keys : [...keys.slice(side.keys.length), ...keys.slice(0, side.keys.length)];
    const key = keyFrom([...first.keys, ...first.other.keys], (_, index) => ordered[index]);
    const seen = this.#seen.get(first) ?? new Set();
    if (seen.has(key)) return false;
    this.#seen.set(first, seen.add(key));
    this.links.push(new LinkWrite('delete', side, owner, member, keys, cause));
    return true;
  }
}
