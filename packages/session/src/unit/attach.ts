import { type Cascade, ObjectStateError } from '@athanor/mapper';
import {
  agreeWithSession,
  announceArrival,
  atomically,
  catchUpPositions,
  type InstanceState,
  type Link,
  noticeValueEdits,
  otherTenantError,
  relatedInMemory,
} from '@athanor/mapper/internal';
import { admitClass } from './late-classes.js';
import { Transitions } from './status.js';
import type { UnitOfWork } from './unit-of-work.js';

const SCAN_LIMIT = 32;

/** An object and all that a cascade reaches from it in memory: the nearest first, and in collection order. */
export function reachable(
  root: InstanceState,
  cascade: Cascade,
  enters: (state: InstanceState) => boolean,
): InstanceState[] {
  if (!root.parents && !root.collections && !root.ledgers) return [root];
  const found = [root];
  // Most graphs are small, and a scan of those is far cheaper than a set.
  let seen: Set<InstanceState> | undefined;
  const visit = (other: InstanceState): void => {
    if (found.length > SCAN_LIMIT) seen ??= new Set(found);
    if ((seen ? seen.has(other) : found.includes(other)) || !enters(other)) return;
    seen?.add(other);
    found.push(other);
  };
  for (const state of found) {
    for (const relationship of state.mapper.relationships) {
      if (relationship.role === 'reference') {
        const parent = state.parentIn(relationship.join as Link);
        if (parent && parent !== root && !parent.concealed && relationship.cascades.has(cascade)) visit(parent);
        continue;
      }
      if ((!state.collections && !state.ledgers) || !relationship.cascades.has(cascade)) continue;
      for (const other of relatedInMemory(state, relationship)) visit(other);
      // A member that was taken out while detached carries a change too.
      const ledger = cascade === 'save' && state.ledgerOf(relationship.join);
      if (ledger) for (const other of ledger.keys()) if (other.stored && !other.tracker) visit(other);
    }
  }
  return found;
}

export function checkAdmits(unit: UnitOfWork, state: InstanceState): void {
  unit.gate.checkUsable();
  if (state.tracker === unit) return;
  if (state.tracker) {
    throw new ObjectStateError(
      'OTHER_SESSION',
      `${state.label} belongs to another session. Close that one or expunge the object, or use session.merge() for a copy.`,
    );
  }
  if (!state.hasRow) return;
  if (state.tenant !== unit.tenant) throw otherTenantError(state);
  if (unit.identity.get(state.mapper, state.key!)) throw identityConflict(state);
}

function identityConflict(state: InstanceState): ObjectStateError {
  return new ObjectStateError(
    'IDENTITY_CONFLICT',
    `The session already has another object for ${state.label}. Use session.merge() to copy this one onto it.`,
  );
}

function enter(unit: UnitOfWork, state: InstanceState, transitions: Transitions): void {
  const { mapper } = state;
  admitClass(unit, mapper);
  if (state.hasRow && unit.identity.get(mapper, state.key!)) throw identityConflict(state);
  // A rollback keeps what was done to it before it came.
  noticeValueEdits(state);
  unit.remember(state);
  state.enter(unit);
  if (state.hasRow) {
    unit.identity.spaceOf(mapper).add(state, state.key!);
    // It may be newer than all that a replica has.
    unit.lease.stayOnPrimary();
    if (state.modified) unit.changes.unflushed.dirty.add(state);
  } else unit.changes.unflushed.addPending(state);
  if (state.collections) unit.holders.noteAll(state);
  if (state.stored || state.extras?.orphanOf?.length) unit.noteOrphan();
  if (
    state.baselines !== undefined ||
    !state.adopted ||
    (state.collections && state.allCollections().some(({ adapter }) => adapter.reconcile))
  )
    unit.watch(state);
  transitions.set(state, state.hasRow ? 'persistent' : 'pending');
}

/** Brings an object into the session, with all that the save cascade reaches. It is all or nothing. */
export function attach(unit: UnitOfWork, root: InstanceState): void {
  const joining = reachable(root, 'save', (state) => state.tracker !== unit && !state.doomed);
  if (root.tracker === unit) joining.shift();
  for (const state of joining) checkAdmits(unit, state);
  const transitions = new Transitions(unit);
  unit.changes.note();
  try {
    atomically(() => {
      joining.forEach((state) => void enter(unit, state, transitions));
      joining.forEach(announceArrival);
      joining.forEach(agreeWithSession);
    });
  } catch (error) {
    for (const state of joining) if (state.tracker === unit) detach(unit, state, transitions);
    throw error;
  }
  transitions.announce();
}

export function add(unit: UnitOfWork, state: InstanceState): void {
  if (state.wasDeleted && state.hasRow) {
    throw new ObjectStateError(
      'DELETED_OBJECT',
      `${state.label} has been deleted. To save it as a new row, call makeTransient() on it first. ` +
        'To move an object, add it to its new parent without deleting it.',
    );
  }
  checkAdmits(unit, state);
  if (state.doomed || (state.extras?.orphanOf && !state.hasRow)) {
    unit.remember(state);
    state.forgetDelete();
    unit.changes.unflushed.doomed.delete(state);
    if (!state.hasRow) state.forgetOrphaning();
  }
  if (state.status === 'pending') unit.changes.unflushed.placeLast(state);
  attach(unit, state);
  if (state.status === 'pending') unit.changes.unflushed.keepPlace(state);
}

export function markForDeletion(unit: UnitOfWork, state: InstanceState): void {
  unit.gate.checkUsable();
  if (state.doomed && (state.tracker === unit || !state.tracker)) return;
  if (!state.hasRow && !state.tracker) {
    throw new ObjectStateError(
      'NOT_IN_SESSION',
      `This ${state.label} was never added to a session, so there is nothing to delete.`,
    );
  }
  if (state.tracker !== unit) attach(unit, state);
  unit.remember(state);
  unit.changes.note();
  const transitions = new Transitions(unit);
  if (!state.hasRow) detach(unit, state, transitions);
  state.setDoomed(true);
  unit.changes.unflushed.doomed.add(state);
  transitions.announce();
}

export function detach(unit: UnitOfWork, state: InstanceState, transitions: Transitions): void {
  unit.identity.spaceOf(state.mapper).remove(state);
  unit.changes.unflushed.forget(state);

  unit.changes.note();
  if (!state.wasDeleted) state.setDoomed(false);
  transitions.release(state);
}

export function checkMember(unit: UnitOfWork, state: InstanceState, action: string): void {
  if (state.tracker === unit) return;
  throw new ObjectStateError(
    'NOT_IN_SESSION',
    `${state.label} is not in this session, so it cannot be ${action}. Add or load it first.`,
  );
}

export function expunge(unit: UnitOfWork, root: InstanceState): void {
  checkMember(unit, root, 'expunged');
  catchUpPositions();
  const transitions = new Transitions(unit);
  for (const state of reachable(root, 'expunge', ({ tracker }) => tracker === unit)) detach(unit, state, transitions);
  transitions.announce();
}

export function expungeAll(unit: UnitOfWork): void {
  const transitions = new Transitions(unit);
  catchUpPositions();
  const changes = unit.changes.take();
  unit.watched.clear();
  unit.identity.forEach((state) => void transitions.release(state));
  if (changes) {
    for (const state of changes.pending.toArray()) transitions.release(state);
    for (const state of changes.doomed) if (state.hasRow) state.setDoomed(false);
  }
  // Those that are being inserted are no longer pending, and not yet in the identity map.
  for (const state of unit.changes.beingWritten) if (state.tracker === unit) transitions.release(state);
  if (unit.undo.hasDeleted) for (const state of unit.undo.takeDeleted(unit)) transitions.release(state);
  unit.identity.clear();
  transitions.announce();
}
