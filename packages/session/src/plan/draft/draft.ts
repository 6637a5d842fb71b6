import type { ForeignKey } from '@athanor/core';
import type { Mapper } from '@athanor/mapper';
import { type InstanceState, type JunctionSide, type Link, parentOf } from '@athanor/mapper/internal';
import { push } from '../../base/grouping.js';
import type { Persister } from '../../contracts/persister.js';
import type { UnitOfWork } from '../../unit/unit-of-work.js';
import { Doomed } from './doomed.js';
import type { Lookups } from './lookups.js';

/** A reference whose target is being deleted. */
export interface Clearing {
  readonly link: Link;
  readonly parent: InstanceState;
}

/**
 * What the stages of the planner decide, one after another. None of it touches an object.
 * Passes over all objects use `forEach`: V8 leaves a loop unoptimised in a function that runs once a flush.
 */
export class Draft {
  readonly unit: UnitOfWork;
  readonly lookups: Lookups;
  /** The changed objects that have a row. */
  readonly dirty: readonly InstanceState[];
  /** The new objects, and then those. */
  readonly changed: readonly InstanceState[];
  /** The objects to delete, and the new ones whose insert is cancelled. */
  readonly doomed = new Doomed();
  readonly cleared = new Map<InstanceState, Clearing[]>();
  /** The foreign keys whose rows are left to the database's own ON DELETE, with the objects that they point at. */
  readonly leftToDatabase = new Map<ForeignKey, InstanceState[]>();
  /** Link tables that may lose rows which the plan does not name. */
  readonly unknownLinks = new Set<JunctionSide>();
  /** Objects that refer to an unsaved one, and so stay changed after the flush. */
  readonly waiting = new Set<InstanceState>();
  /** Why the plan cannot be carried out as it stands. A listener may yet mend that, so it is not thrown at once. */
  refusal: unknown;
  readonly #arrivals = new Map<Link, Map<InstanceState, InstanceState[]>>();

  /** Objects of one class come in long runs. */
  #last: { readonly mapper: Mapper; readonly persister: Persister } | undefined;

  constructor(unit: UnitOfWork, lookups: Lookups) {
    this.unit = unit;
    this.lookups = lookups;
    this.dirty = unit.changes.unflushed.dirty.toArray();
    this.changed = unit.changes.unflushed.pending.toArray().concat(this.dirty);
  }

  /** The new or changed objects that now point at a parent. The database does not know of them yet. */
  arrivals(parent: InstanceState, link: Link): readonly InstanceState[] {
    let byParent = this.#arrivals.get(link);
    if (!byParent) {
      byParent = new Map();
      for (const child of this.changed) {
        const target = child.mapper.links.includes(link) ? parentOf(child, link) : undefined;
        if (target) push(byParent, target, child);
      }
      this.#arrivals.set(link, byParent);
    }
    return byParent.get(parent) ?? [];
  }

  /** Whether an object's persister leaves its row in place when it is deleted. */
  keepsRow(state: InstanceState): boolean {
    return state.hasRow && this.#persisterOf(state.mapper).keepsRows === true;
  }

  /** Whether an object's row is one that such a persister has deleted before. */
  isAlreadyDeleted({ hasRow, entity, mapper }: InstanceState): boolean {
    return hasRow && this.#persisterOf(mapper).alreadyDeleted?.(entity, mapper) === true;
  }

  #persisterOf(mapper: Mapper): Persister {
    if (this.#last?.mapper !== mapper) this.#last = { mapper, persister: this.unit.db.catalog.persisterOf(mapper) };
    return this.#last.persister;
  }
}
