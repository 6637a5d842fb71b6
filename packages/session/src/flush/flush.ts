import type { WriteEventName } from '@athanor/mapper';
import { type InstanceState, noticeValueEdits } from '@athanor/mapper/internal';
import type { Plan } from '../contracts/plan.js';
import { Lookups } from '../plan/draft/lookups.js';
import type { Write } from '../plan/draft/write.js';
import { MAX_ROUNDS, makeSchedule, restlessError } from '../plan/planner.js';
import type { Schedule } from '../plan/schedule.js';
import { hasListeners, Transitions } from '../unit/status.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fail } from '../unit/writing.js';
import { withValuesSeen } from '../writes/values-seen.js';
import { Announced, presentChanges } from './announced.js';
import { countDatabaseDeletes } from './count-cascades.js';
import { DatabaseCascades } from './database-cascades.js';
import { followDerived } from './derived.js';
import { execute } from './execute.js';
import { freeze } from './freeze.js';
import { observed } from './observe.js';
import { pendingWritesOf } from './pending-writes.js';
import { reloadUndecided } from './undecided.js';

const BEFORE = { insert: 'beforeInsert', update: 'beforeUpdate', delete: 'beforeDelete' } as const;
const AFTER = { insert: 'afterInsert', update: 'afterUpdate', delete: 'afterDelete' } as const;

/** One plan, from its listeners to its last statement. */
class Round {
  readonly #unit: UnitOfWork;
  readonly #lookups: Lookups;
  readonly #announced = new Announced();
  #schedule!: Schedule;

  constructor(unit: UnitOfWork) {
    this.#unit = unit;
    this.#lookups = new Lookups(unit, 'flush');
    unit.lease.stayOnPrimary();
  }

  get plan(): Plan | undefined {
    return this.#schedule?.plan;
  }

  /** Resolves to whether listeners have changed the session after the plan was fixed. */
  async run(): Promise<boolean> {
    const unit = this.#unit;
    const { session, events } = unit;
    if (events.has('beforeFlush')) await this.#listen(() => events.emitAsync('beforeFlush', { session }));
    await this.#settle();
    if (!this.#schedule.isEmpty && events.has('flushPlan')) {
      const event = { session, plan: this.#schedule.plan };
      const extend = async (): Promise<void> => {
        unit.noticeEdits('handedOut');
        await this.#settle();
        event.plan = this.#schedule.plan;
      };
      await this.#listen(() => events.emitAsync('flushPlan', event, extend));
    }
    // The program may have edited a value while the plan was being made.
    if (unit.watched.readSinceVisit) unit.noticeEdits('handedOut');
    for (let tries = 0; this.#schedule.changeCount !== unit.changes.count; tries++) {
      if (tries >= MAX_ROUNDS) throw restlessError();
      await this.#settle();
    }

    const schedule = this.#schedule;
    const transitions = new Transitions(unit);
    freeze(unit, schedule, transitions);
    unit.watched.forgetHandedOut();
    if (!schedule.isEmpty) {
      const cascades = new DatabaseCascades(unit, schedule);
      await withValuesSeen(
        unit,
        () => pendingWritesOf(unit, schedule),
        () => execute(unit, schedule, transitions, cascades),
      );
      await cascades.follow();
      await reloadUndecided(unit, schedule);
      if (unit.holdsDerived) await followDerived(unit, schedule);
    }
    const { count } = unit.changes;
    transitions.announce();
    await this.#announce(schedule.rows.writes, AFTER);
    if (!schedule.isEmpty && events.has('afterFlush'))
      await this.#listen(() => events.emitAsync('afterFlush', { session, plan: schedule.plan }));
    return unit.changes.count !== count;
  }

  /** Plans until the listeners of the rows in the plan have nothing more to change. */
  async #settle(): Promise<void> {
    const unit = this.#unit;
    for (let tries = 0; this.#schedule?.changeCount !== unit.changes.count; tries++) {
      if (tries >= MAX_ROUNDS) throw restlessError();
      this.#schedule = await makeSchedule(unit, this.#lookups);
      const { writes } = this.#schedule.rows;
      await this.#announce(this.#announced.due(writes), BEFORE);
    }
    if (this.#schedule.draft.refusal) throw this.#schedule.draft.refusal;
  }

  #announce(writes: readonly Write[], names: Record<Write['kind'], WriteEventName>): Promise<void> | undefined {
    const unit = this.#unit;
    const isHeard = (name: WriteEventName): boolean =>
      unit.events.has(name) ||
      [...this.#schedule.rows.mappers].some(({ heardSingly, events }) => heardSingly || events.has(name));
    if (!Object.values(names).some(isHeard)) return undefined;
    const heard = writes.filter(({ state, kind }) => hasListeners(unit, state, names[kind]));
    if (heard.length === 0) return undefined;
    return this.#listen(async () => {
      for (const write of heard) {
        const { state, kind, entity, reason } = write;
        const isOutdated = names === BEFORE && unit.changes.count !== this.#schedule.changeCount;
        const event = {
          entity,
          session: unit.session,
          changes: isOutdated ? presentChanges(write) : write.changes,
          reason,
        };
        await state.events.emitAsync(names[kind], event);
        await unit.events.emitAsync(names[kind], event);
        if (names === BEFORE) this.#announced.note(write);
      }
    });
  }

  async #listen(emit: () => Promise<void>): Promise<void> {
    await this.#unit.gate.inScope('listener', emit);
    this.#unit.noticeEdits('handedOut');
  }
}

/** Writes the session's changes. A flush that a listener asks for is part of the one that is calling it. */
export async function flush(unit: UnitOfWork, edits: 'all' | 'handedOut'): Promise<void> {
  if (unit.changes.flushing) return;
  unit.changes.beginFlush();
  try {
    unit.noticeEdits(edits);
    if (unit.changes.isClean) unit.watched.forgetHandedOut();
    // An object that is written anyway is written whole.
    else if (edits === 'handedOut') unit.changes.unflushed.dirty.forEach(noticeValueEdits);
    for (let rounds = 0; !unit.changes.isClean; rounds++) {
      if (rounds >= MAX_ROUNDS) throw restlessError();
      if (!(await observed(unit, new Round(unit)))) break;
    }
  } catch (error) {
    await fail(unit, error);
  } finally {
    unit.changes.endFlush();
  }
}

/** Flushes again for as long as the program makes changes meanwhile, so that a commit or savepoint starts clean. */
export async function flushUntilClean(unit: UnitOfWork): Promise<void> {
  for (let rounds = 0; rounds < MAX_ROUNDS; rounds++) {
    const { count } = unit.changes;
    const wasClean = unit.changes.isClean;
    await flush(unit, 'all');
    const hasFlushed = !wasClean || unit.changes.count !== count;
    if (hasFlushed) unit.noticeEdits('all');
    if (unit.changes.isClean) return;
  }
  await fail(unit, restlessError());
}

/** The flush before a read. It is undefined when there is nothing to look at, which spares a promise. */
export function autoflush(unit: UnitOfWork): Promise<void> | undefined {
  const needed = !unit.changes.isClean || unit.watched.hasHandedOut;
  return needed && unit.settings.autoflush ? flush(unit, 'handedOut') : undefined;
}

/** What a flush would do now, with `whatIf` deleted too. */
export async function preview(unit: UnitOfWork, whatIf?: InstanceState): Promise<Plan> {
  unit.lease.stayOnPrimary();
  unit.noticeEdits('all');
  const schedule = await makeSchedule(unit, new Lookups(unit, 'preview'), whatIf);
  if (schedule.draft.refusal) throw schedule.draft.refusal;
  schedule.plan.databaseDeletes = await countDatabaseDeletes(unit, schedule);
  return schedule.plan;
}
