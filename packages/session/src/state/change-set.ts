import type { Mapper } from '@athanor/mapper';
import { type IdentityKey, type InstanceState, keyIn } from '@athanor/mapper/internal';
import { StateList } from './state-list.js';
import { Strays } from './strays.js';

/** The objects that the next flush must look at, and no others. */
export class ChangeSet {
  /** The objects with no row, in the order added. */
  readonly pending = new StateList();
  /** The changed objects that have a row. */
  readonly dirty = new StateList();
  /** Passed to `session.delete`. One that was pending has left the session, but what hangs on it is yet to be decided. */
  readonly doomed = new Set<InstanceState>();
  readonly strays = new Strays();
  /** Whether something has been taken from a relationship that deletes its orphans. */
  hasOrphans = false;

  #pendingByKey: Map<Mapper, Map<IdentityKey, InstanceState>> | undefined;

  addPending(state: InstanceState): void {
    this.pending.add(state);
    state.setPlaced(false);
    const { primaryKey, space } = state.mapper;
    const key = keyIn(primaryKey, state.values);
    if (key === undefined) return;
    this.#pendingByKey ??= new Map();
    const keys = this.#pendingByKey.get(space) ?? new Map();
    this.#pendingByKey.set(space, keys.set(key, state));
  }

  /** The first time that the program itself adds an object, that decides its place, even if a cascade came earlier. */
  placeLast(state: InstanceState): void {
    if (!state.placed && this.pending.delete(state)) this.pending.add(state);
  }

  keepPlace(state: InstanceState): void {
    state.setPlaced(true);
  }

  /** A pending object that brought its key with it, and still has it. */
  findPending(mapper: Mapper, key: IdentityKey): InstanceState | undefined {
    const state = this.#pendingByKey?.get(mapper.space)?.get(key);
    return state && this.pending.has(state) && keyIn(mapper.primaryKey, state.values) === key ? state : undefined;
  }

  forget(state: InstanceState): void {
    this.pending.delete(state);
    this.dirty.delete(state);
    this.doomed.delete(state);
  }
}
