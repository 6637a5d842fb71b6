import type { LifecycleEvents, Status, TransitionName } from '@athanor/mapper';
import type { InstanceState } from '@athanor/mapper/internal';
import type { UnitOfWork } from './unit-of-work.js';

type Simple = TransitionName | 'load' | 'refresh' | 'expire';

export function hasListeners(unit: UnitOfWork, state: InstanceState, name: keyof LifecycleEvents<object>): boolean {
  return state.events.has(name) || unit.events.has(name);
}

/** Tells the listeners of an object, its class, its session and its database. */
export function announce(unit: UnitOfWork, state: InstanceState, name: Simple): void {
  if (!hasListeners(unit, state, name)) return;
  const event = { entity: state.entity, session: unit.session };
  state.events.emit(name, event);
  unit.events.emit(name, event);
}

const NAMES: Record<Status, Partial<Record<Status, TransitionName>>> = {
  transient: { pending: 'transientToPending' },
  pending: { persistent: 'pendingToPersistent', transient: 'pendingToTransient' },
  persistent: { deleted: 'persistentToDeleted', detached: 'persistentToDetached', transient: 'persistentToTransient' },
  deleted: { persistent: 'deletedToPersistent', detached: 'deletedToDetached', transient: 'deletedToTransient' },
  detached: { persistent: 'detachedToPersistent' },
};

/** Changes of status. Their events fire together at the end, so that a listener sees a consistent session. */
export class Transitions {
  readonly #unit: UnitOfWork;
  #due: [InstanceState, TransitionName][] | undefined;

  constructor(unit: UnitOfWork) {
    this.#unit = unit;
  }

  set(state: InstanceState, status: Status): void {
    const before = state.status;
    state.setStatus(status);
    if (state.events.isSilent && this.#unit.events.isSilent) return;
    const name = NAMES[before][status];
    if (!name || !hasListeners(this.#unit, state, name)) return;
    this.#due ??= [];
    this.#due.push([state, name]);
  }

  /** Takes an object out of the session. The caller sees to the identity map and the change set. */
  release(state: InstanceState): void {
    const wasWatched = state.watching !== 'no';
    state.leave(this.#unit.settings.tenant);
    if (wasWatched) this.#unit.watched.noteDeparture();
    this.set(state, state.hasRow ? 'detached' : 'transient');
  }

  announce(): void {
    const due = this.#due;
    this.#due = undefined;
    if (due) for (const [state, name] of due) announce(this.#unit, state, name);
  }
}
