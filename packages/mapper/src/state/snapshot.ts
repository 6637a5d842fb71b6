import type { Status } from '../contracts/events.js';
import type { IdentityKey } from '../model/identity-key.js';
import { atBaselines } from './baselines.js';
import type { Editable } from './column-state.js';
import type { Extras, Ledger } from './extras.js';
import { Flag } from './flags.js';
import type { InstanceState } from './instance-state.js';
import { type Extent, type Journal, type Members, refile } from './members.js';
import { notify } from './notifications.js';
import { copySlots, slotAt } from './slots.js';

const RESTORED_FLAGS = Flag.fromReplica | Flag.hasRow | Flag.modified | Flag.doomed | Flag.wasDeleted | Flag.suspect;

/** What an object has only if it was already changed when its snapshot was taken. */
interface Changes {
  readonly stored: InstanceState['stored'];
  readonly ledgers: InstanceState['ledgers'];
  readonly extras: Extras | undefined;
}

const copyLedger = (ledger: Ledger | undefined): Ledger | undefined => ledger && new Map(ledger);

function changesOf({ stored, ledgers, extras }: InstanceState): Changes | undefined {
  if (!stored && !ledgers && !extras) return undefined;
  return { stored, ledgers: ledgers?.map(copyLedger), extras: extras && { ...extras } };
}

/** An object as it was, to go back to on rollback. It copies no value. Its collections have snapshots of their own. */
export class StateSnapshot {
  declare readonly state: InstanceState;
  declare readonly status: Status;
  declare readonly key: IdentityKey | undefined;
  declare readonly freshAt: number;
  declare private readonly flags: number;
  declare private readonly values: readonly unknown[];
  declare private readonly baselines: InstanceState['baselines'];
  declare private readonly parents: InstanceState['parents'];
  declare private readonly changes: Changes | undefined;

  /** `frozen` is the object's `frozenValues()`, if the caller has them. */
  constructor(state: InstanceState, frozen?: readonly unknown[]) {
    this.state = state;
    this.status = state.status;
    this.key = state.key;
    this.freshAt = state.freshAt;
    this.flags = state.flags & RESTORED_FLAGS;
    this.values = frozen ?? state.shareValues();
    this.baselines = frozen ? undefined : copySlots(state.baselines);
    this.parents = copySlots(state.parents);
    this.changes = changesOf(state);
  }

  /** Whether the object still has the same idea of its stored row. */
  get hasSameRow(): boolean {
    const { state } = this;
    if (!state.hasRow || !(this.flags & Flag.hasRow)) return !((state.flags | this.flags) & Flag.hasRow);
    const before = this.changes?.stored ?? atBaselines(state.mapper.mutableColumns, this.values, this.baselines);
    return state.mapper.columns.every((column) => column.type.equals(state.storedValue(column), before[column.slot]));
  }

  /** Restores all but the object's status and its session. */
  restore(): void {
    const { state, changes } = this;
    const editable: Editable<InstanceState> = state;
    const values = atBaselines(state.mapper.mutableColumns, this.values, this.baselines);
    for (const attribute of state.mapper.columns) {
      const value = values[attribute.slot];
      // An equal value stays, so that one which the program holds is still the object's.
      if (!attribute.type.equals(state.values[attribute.slot], value))
        state.place(attribute, attribute.type.copy(value));
    }
    for (const link of state.mapper.links) {
      if (state.parentIn(link) === slotAt(this.parents, link.parentSlot)) continue;
      for (const { key } of link.references) notify(state, key);
    }
    editable.key = this.key;
    editable.flags = (state.flags & ~RESTORED_FLAGS) | this.flags;
    editable.stored = changes?.stored;
    editable.parents = this.parents;
    editable.ledgers = changes?.ledgers;
    if (state.extras) {
      const { forced, defaulted, orphanOf, repointed, copyOf } = changes?.extras ?? {};
      Object.assign(state.extras, { forced, defaulted, orphanOf, repointed, copyOf });
      refile(state, 'load');
    }
  }
}

/** A collection as it was. */
export class MembersSnapshot {
  readonly members: Members;
  /** The level that had its last snapshot before this one. */
  readonly savedIn: number;
  readonly #journal: Journal;
  readonly #steps: number;
  readonly #extent: Extent;
  readonly #freshAt: number;

  constructor(members: Members) {
    this.members = members;
    this.savedIn = members.savedIn;
    this.#journal = members.openJournal();
    this.#steps = this.#journal.steps.length;
    this.#extent = members.extent;
    this.#freshAt = members.freshAt;
  }

  restore(): void {
    this.members.extent = this.#extent;
    this.members.freshAt = this.#freshAt;
    this.members.install().rewind(this.#journal, this.#steps);
  }
}
