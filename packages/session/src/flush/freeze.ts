import {
  applyWrittenValue,
  atomically,
  type InstanceState,
  type JunctionSide,
  type Link,
  leaveJunctions,
  leaveParents,
  loseParent,
  refilter,
  showPair,
  showsValue,
} from '@athanor/mapper/internal';
import type { Draft } from '../plan/draft/draft.js';
import { PendingKey, type Write } from '../plan/draft/write.js';
import type { Schedule } from '../plan/schedule.js';
import { markDeleted } from '../unit/forget.js';
import type { Transitions } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/**
 * Makes the objects show the plan as done, in one synchronous step before its first statement. Whatever the program
 * changes while the statements are on their way is then a new change, and a failure is undone by the rollback.
 */
export function freeze(unit: UnitOfWork, schedule: Schedule, transitions: Transitions): void {
  const { draft, rows } = schedule;

  unit.changes.beginWriting(draft.changed);
  unit.undo.noteFlushed(draft.changed);
  atomically(() => {
    leaveCollections(unit, schedule);
    const time = unit.tick();
    rows.writes.forEach((write) => {
      const { state } = write;
      write.fixed = true;
      if (unit.streams.any) unit.streams.noteWritten(state);
      if (write.kind === 'delete')
        markDeleted(unit, state, state.stored || rows.keys.carried.size > 0 ? undefined : write.before);
      else {
        showWrite(unit, write, time);
        markClean(draft, state, write);
      }
    });
    rows.unwritten.forEach((state) => {
      if (state.modified || !state.hasRow) markClean(draft, state, undefined);
    });
    draft.doomed.forEach((state) => {
      if (!state.hasRow && state.tracker === unit) transitions.release(state);
    });
  });
}

function leaveCollections(unit: UnitOfWork, { draft, links }: Schedule): void {
  const { doomed } = draft;
  doomed.forEach((state) => {
    leaveParents(state, doomed);
    for (const side of state.mapper.junctions) {
      if (draft.keepsRow(state)) draft.unknownLinks.add(side);
      if (!state.ledgers) continue;
      for (const other of state.ledgers[side.ledgerSlot]?.keys() ?? []) {
        if (!doomed.has(other)) showPair(other, side.other, state, false, 'load');
      }
    }
  });
  for (const { kind, side, owner, member } of links) {
    if (kind !== 'delete' || !member || doomed.has(owner) === doomed.has(member)) continue;
    if (doomed.has(owner)) showPair(member, side.other, owner, false, 'load');
    else showPair(owner, side, member, false, 'load');
  }
  if (draft.unknownLinks.size > 0)
    doomed.forEach((state) => void leaveJunctions(unit, state, draft.unknownLinks, doomed));
  for (const [child, clearings] of draft.cleared) {
    unit.remember(child);
    for (const { link } of clearings) loseParent(child, link);
  }
}

/** Puts the values that the planner worked out on the object. */
function showWrite(unit: UnitOfWork, { kind, state, mapper, before, after, attributes }: Write, time: number): void {
  unit.remember(state);
  if (mapper.version && kind === 'update') unit.undo.noteVersion(state, before[mapper.version.slot]);
  state.forgetColumnChanges();
  for (const attribute of kind === 'insert' ? state.mapper.columns : attributes) {
    const value = after[attribute.slot];
    if (
      value !== state.values[attribute.slot] &&
      !(value instanceof PendingKey) &&
      !showsValue(state, attribute, value)
    ) {
      applyWrittenValue(state, attribute, attribute.type.copy(value));
    } else if (kind === 'update' && attribute.filters.length > 0) {
      // A filtered collection may have been loaded since the change, without it.
      refilter(state, attribute, 'load');
    }
  }
  if (kind === 'insert') state.markInserted(time);
  else state.markLocked(time);
}

function markClean(draft: Draft, state: InstanceState, write: Write | undefined): void {
  const { unit } = draft;
  const waiting = draft.waiting.size > 0 && draft.waiting.has(state);
  unit.remember(state);
  const stored = !waiting ? undefined : write ? writtenValues(write) : state.stored;
  if (write?.kind === 'insert' && state.collections) noteUnsavedMembers(draft, state);
  const unsaved = state.ledgers ? clearLedgers(draft, state) : false;
  state.markFlushed(waiting || unsaved, stored);
  if (state.modified) unit.changes.unflushed.dirty.add(state);
}

function writtenValues(write: Write): unknown[] {
  return write.mapper.columns.map((attribute) => {
    const value = write.planned(attribute);
    return value instanceof PendingKey ? undefined : attribute.type.copy(value);
  });
}

/** A new object kept no ledger, so those of its members that are not being saved are entered now. */
function noteUnsavedMembers({ unit, doomed }: Draft, state: InstanceState): void {
  for (const members of state.allCollections()) {
    const { join } = members.attribute;
    if (join.kind !== 'link') continue;
    for (const member of members.states()) {
      if (member.tracker !== unit && !member.doomed && !doomed.has(member))
        state.record(join, member, { present: true, stored: false });
    }
  }
}

/** Whether an object outside the session must be saved before its joining or leaving is stored. */
function awaitsSaving(member: InstanceState, join: Link | JunctionSide, joins: boolean): boolean {
  // A link row needs only the member's key.
  if (join.kind === 'junction') return !member.hasRow;
  const leftBeforeItsInsert = !joins && !member.hasRow;
  return member.modified && !leftBeforeItsInsert;
}

/** Drops the entries that this flush settles. Returns whether any remain, for objects outside the session. */
function clearLedgers({ unit, doomed }: Draft, state: InstanceState): boolean {
  let remaining = false;
  for (const join of [...state.mapper.incoming, ...state.mapper.junctions]) {
    const ledger = state.ledgerOf(join);
    for (const [member, { present }] of ledger ?? []) {
      const outside = member.tracker !== unit && !member.doomed && !doomed.has(member);
      if (outside && awaitsSaving(member, join, present)) remaining = true;
      else {
        state.record(join, member, undefined);
        if (outside && join.kind === 'junction') member.record(join.other, state, undefined);
      }
    }
  }
  if (!remaining) state.dropLedgers();
  return remaining;
}
