import type { Transaction } from '@athanor/core';
import { Pipeline } from '@athanor/core/internal';
import type { ColumnAttribute } from '@athanor/mapper';
import {
  adoptWrittenRow,
  applyWrittenValue,
  atomically,
  findParent,
  type InstanceState,
  keyIn,
  relink,
  showsValue,
} from '@athanor/mapper/internal';
import { FlushError } from '../base/errors.js';
import { push } from '../base/grouping.js';
import { isKeyPart, rowKeysOf } from '../base/row-keys.js';
import type { Persister, PersisterTransaction } from '../contracts/persister.js';
import { sqlPersister } from '../persist/sql-persister.js';
import { PendingKey, resolved, type Write } from '../plan/draft/write.js';
import type { Schedule } from '../plan/schedule.js';
import { forgetRows } from '../unit/forget.js';
import type { Transitions } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { beginWrite } from '../unit/writing.js';
import type { DatabaseCascades } from './database-cascades.js';
import { type Step, wavesOf } from './waves.js';
import { writeLinks } from './write-links.js';

function byPersister({ db: { catalog } }: UnitOfWork, writes: readonly Write[]): Map<Persister, readonly Write[]> {
  const { mapper } = writes[0]!;
  if (writes.every((write) => write.mapper === mapper)) return new Map([[catalog.persisterOf(mapper), writes]]);
  const groups = new Map<Persister, Write[]>();
  for (const write of writes) push(groups, catalog.persisterOf(write.mapper), write);
  return groups;
}

/** Whether the database may go on from the plan's rows to others. */
function mayCascade({ rows }: Schedule): boolean {
  const changesKey = ({ attributes, mapper }: Write): boolean =>
    attributes.some((attribute) => rowKeysOf(mapper).unique.has(attribute));
  return rows.deletes.length > 0 || rows.updates.some(changesKey);
}

/** Sends a frozen plan: its unlinks, its batches in order, and its links. */
export async function execute(
  unit: UnitOfWork,
  schedule: Schedule,
  transitions: Transitions,
  cascades: DatabaseCascades,
): Promise<void> {
  const transaction = await beginWrite(unit, unit.streams.any && mayCascade(schedule) ? 'any' : 'named');
  const steps = schedule.batches.flatMap((batch) => [...byPersister(unit, batch)]);
  const send = async (): Promise<void> => {
    const parts = await joinPersisters(unit, transaction, steps);
    await writeLinks(unit, transaction, schedule, 'delete');
    const overlaps = unit.lease.pipelines && !cascades.traces;
    for (const wave of overlaps ? wavesOf(steps) : steps.map((step) => [step])) {
      const sent = wave.length > 1 ? await sendTogether(unit, transaction, wave) : undefined;
      for (const [at, [persister, writes]] of wave.entries()) {
        const { kind, auxiliary } = writes[0]!;
        if (kind === 'delete') await cascades.trace(writes);
        await (sent?.[at] ?? parts.get(persister)![kind](writes));
        if (persister !== sqlPersister) schedule.plan.leaveOut(writes.filter(({ skipped }) => skipped));
        if (kind !== 'delete' && !auxiliary) takeResults(unit, writes, persister, transitions);
      }
    }
    await writeLinks(unit, transaction, schedule, 'insert');
  };
  // A plugin's persister may use the session.
  await (steps.every(([persister]) => persister === sqlPersister) ? send() : unit.gate.inScope('listener', send));
  atomically(() => {
    for (const [state, { values }] of schedule.rows.keys.carried) {
      const write = schedule.rows.writeOf(state);
      if (write?.kind !== 'delete') takeCarriedKeys(unit, state, write?.after ?? values);
    }
    schedule.rows.writes.forEach((write) => {
      if (write.kind !== 'delete') finishRow(write);
      else if (write.state.tracker === unit) transitions.set(write.state, 'deleted');
    });
  });
}

/** Resolves when every step has settled, so that nothing is under way when the first error is thrown. */
async function sendTogether(
  { session, settings }: UnitOfWork,
  transaction: Transaction,
  wave: readonly Step[],
): Promise<unknown[]> {
  const options = { ...settings.execute, pipeline: new Pipeline() };
  const part = await sqlPersister.begin({ session, transaction, options });
  const sent = wave.map(async ([, writes]) => part[writes[0]!.kind](writes));
  await Promise.allSettled(sent);
  return sent;
}

async function joinPersisters(
  unit: UnitOfWork,
  transaction: Transaction,
  steps: readonly Step[],
): Promise<Map<Persister, PersisterTransaction>> {
  const context = { session: unit.session, transaction, options: unit.settings.execute };
  const { depth } = unit.undo;
  const participants = unit.lease.needParticipants();
  const parts = new Map<Persister, PersisterTransaction>();
  for (const [persister] of steps)
    if (!parts.has(persister)) parts.set(persister, await participants.join(persister, context, depth));
  for (const [persister, part] of parts) {
    await part.validate?.(
      steps.flatMap(([other, writes]) => (other === persister ? writes.filter(({ auxiliary }) => !auxiliary) : [])),
    );
  }
  return parts;
}

/** Gives objects the values that their writes produced, and their place in the identity map. */
function takeResults(unit: UnitOfWork, writes: readonly Write[], persister: Persister, transitions: Transitions): void {
  const siblings = writes.length > 1 && writes[0]!.kind === 'insert' ? [] : undefined;
  atomically(() => {
    writes.forEach((write) => {
      const { state } = write;
      if (write.kind !== 'insert' || !write.resolveKeys() || !adoptWrittenRow(state, write.after)) takeValues(write);
      if (state.status === 'pending') register(unit, write, persister, transitions);
      else rekey(unit, state);
      if (siblings && !state.siblings) state.joinSiblings(siblings);
    });
  });
}

function takeValues(write: Write): void {
  const { state, after, mapper } = write;
  // The rest is on the object already.
  for (const attribute of write.generated || state.status === 'pending' ? mapper.columns : write.attributes) {
    const held = state.storedValue(attribute);
    if (after[attribute.slot] === held) continue;
    const value = resolved(write.planned(attribute), attribute);
    if (value === held || value === undefined || value instanceof PendingKey || isUnwritten(write, attribute)) continue;
    const known = state.stored ? attribute.type.equals(value, held) : showsValue(state, attribute, value);
    if (!known) applyWrittenValue(state, attribute, attribute.type.copy(value));
  }
}

/** Whether an update left an attribute alone, so that the object may by now know better than the plan. */
function isUnwritten(write: Write, attribute: ColumnAttribute): boolean {
  if (write.state.status === 'pending' || write.attributes.includes(attribute)) return false;
  return attribute.type.equals(write.planned(attribute), write.before[attribute.slot]);
}

function register(unit: UnitOfWork, { state, mapper }: Write, persister: Persister, transitions: Transitions): void {
  const key = keyIn(mapper.primaryKey, state.storedValues);
  if (key === undefined) {
    const columns = mapper.primaryKey.map(({ label }) => label).join(', ');
    throw new FlushError(
      'MISSING_KEY',
      `The persister "${persister.name}" gave no value for ${columns}. It must call write.generate().`,
    );
  }
  // The insert succeeded, so the row of any object that is still filed under its key has gone.
  const keys = unit.identity.spaceOf(mapper);
  const former = keys.get(key);
  if (former) forgetRows(unit, [former], 'missing');
  keys.add(state, key);
  transitions.set(state, 'persistent');
}

const isForeignKey = ({ links }: ColumnAttribute): boolean => links.length > 0;

/** Fills in the keys that were withheld, and finds the parents that were named only by a key. */
function finishRow(write: Write): void {
  const { state, mapper } = write;
  if (write.withheld)
    for (const attribute of write.withheld)
      applyWrittenValue(state, attribute, resolved(write.after[attribute.slot], attribute));
  for (const link of mapper.links) {
    if (state.parentIn(link) !== undefined || link.views.length === 0) continue;
    const written = write.kind === 'insert' || write.attributes.some(isForeignKey);
    const parent = written ? findParent(state, link, state.values) : undefined;
    if (parent) relink(state, link, undefined, parent);
  }
}

function takeCarriedKeys(unit: UnitOfWork, state: InstanceState, values: readonly unknown[]): void {
  unit.remember(state);
  for (const attribute of state.mapper.columns) {
    if (isKeyPart(state, attribute)) applyWrittenValue(state, attribute, resolved(values[attribute.slot], attribute));
  }
  rekey(unit, state);
}

/** Files a stored object under its present key. */
function rekey(unit: UnitOfWork, state: InstanceState): void {
  const key = keyIn(state.mapper.primaryKey, state.storedValues);
  if (key === state.key || key === undefined) return;
  const keys = unit.identity.spaceOf(state.mapper);
  keys.remove(state);
  if (state.tracker === unit) keys.add(state, key);
  else state.fileUnder(key);
}
