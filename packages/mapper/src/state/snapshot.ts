import type { Status } from '../events.js';
import type { IdentityKey } from './identity-key.js';
import { type Extras, Flag, type InstanceState, type Ledger } from './instance-state.js';
import { type Extent, type Members, refile } from './members.js';
import { notify } from './notifications.js';

const RESTORED_FLAGS = Flag.hasRow | Flag.modified | Flag.doomed | Flag.wasDeleted | Flag.suspect;

const copyLedger = (ledger: Ledger | undefined): Ledger | undefined => ledger && new Map(ledger);

/** An object as it was, to go back to on rollback. Its collections have snapshots of their own. */
export class StateSnapshot {
  readonly state: InstanceState;
  readonly status: Status;
  readonly key: IdentityKey | undefined;
  readonly freshAt: number;
  readonly #flags: number;
  readonly #values: readonly unknown[];
  readonly #stored: readonly unknown[] | undefined;
  readonly #parents: InstanceState['parents'];
  readonly #ledgers: (Ledger | undefined)[] | undefined;
  readonly #extras: Extras | undefined;

  constructor(state: InstanceState, values: readonly unknown[] = state.copyValues()) {
    this.state = state;
    this.status = state.status;
    this.key = state.key;
    this.freshAt = state.freshAt;
    this.#flags = state.flags & RESTORED_FLAGS;
    this.#values = values;
    this.#stored = state.stored;
    this.#parents = state.parents?.slice();
    this.#ledgers = state.ledgers?.map(copyLedger);
    this.#extras = state.extras && { ...state.extras };
  }

  /** Whether the object still has the same idea of its stored row. */
  get hasSameRow(): boolean {
    const { state } = this;
    if (!state.hasRow || !(this.#flags & Flag.hasRow)) return !((state.flags | this.#flags) & Flag.hasRow);
    const before = this.#stored ?? this.#values;
    return state.mapper.columns.every((column) => column.type.equals(state.storedValue(column), before[column.slot]));
  }

  /** Restores all but the object's status and its place in the session. */
  restore(): void {
    const { state } = this;
    for (const attribute of state.mapper.columns) {
      const value = this.#values[attribute.slot];
      // An equal value stays, so that one which the program holds is still the object's.
      if (!attribute.type.equals(state.values[attribute.slot], value))
        state.place(attribute, attribute.type.copy(value));
    }
    for (const { parentSlot, references } of state.mapper.links) {
      if (state.parents?.[parentSlot] === this.#parents?.[parentSlot]) continue;
      for (const { key } of references) notify(state, key);
    }
    state.flags = (state.flags & ~RESTORED_FLAGS) | this.#flags;
    state.stored = this.#stored;
    state.parents = this.#parents;
    state.ledgers = this.#ledgers;
    if (state.extras) {
      const { forced, defaulted, orphanOf } = this.#extras ?? {};
      Object.assign(state.extras, { forced, defaulted, orphanOf });
      refile(state, 'load');
    }
  }
}

/** A collection as it was. */
export class MembersSnapshot {
  readonly members: Members;
  readonly #states: readonly InstanceState[];
  readonly #extent: Extent;
  readonly #freshAt: number;

  constructor(members: Members) {
    this.members = members;
    this.#states = members.states();
    this.#extent = members.extent;
    this.#freshAt = members.freshAt;
  }

  restore(): void {
    this.members.extent = this.#extent;
    this.members.freshAt = this.#freshAt;
    this.members.install().reset(this.#states, 'load');
  }
}
