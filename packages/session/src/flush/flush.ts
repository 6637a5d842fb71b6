import type { WriteEventName } from '@athanor/mapper';
import { type InstanceState, noticeValueEdits } from '@athanor/mapper/internal';
import type { Plan } from '../contracts/plan.js';
import { Lookups } from '../plan/draft/lookups.js';
import type { Write } from '../plan/draft/write.js';
import { MAX_ROUNDS, makeSchedule, restlessError } from '../plan/planner.js';
import type { Schedule } from '../plan/schedule.js';
import { fail } from '../unit/connection.js';
import { stayOnPrimary } from '../unit/reader.js';
import { hasListeners, Transitions } from '../unit/status.js';
import { inScope } from '../unit/turns.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { countDatabaseDeletes, followDatabaseCascades } from './database-cascades.js';
import { execute } from './execute.js';
import { freeze } from './freeze.js';
import { observed } from './observe.js';

const BEFORE = { insert: 'beforeInsert', update: 'beforeUpdate', delete: 'beforeDelete' } as const;
const AFTER = { insert: 'afterInsert', update: 'afterUpdate', delete: 'afterDelete' } as const;

/** One plan, from its listeners to its last statement. */
class Round {
  readonly #unit: UnitOfWork;
  readonly #lookups: Lookups;
  readonly #announced = new Map<InstanceState, Write['kind']>();
  #schedule!: Schedule;

  constructor(unit: UnitOfWork) {
    this.#unit = unit;
    this.#lookups = new Lookups(unit);
    stayOnPrimary(unit);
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
    if (unit.watched?.readSinceVisit) unit.noticeEdits('handedOut');
    for (let tries = 0; this.#schedule.version !== unit.version; tries++) {
      if (tries >= MAX_ROUNDS) throw restlessError();
      await this.#settle();
    }

    const schedule = this.#schedule;
    const transitions = new Transitions(unit);
    freeze(unit, schedule, transitions);
    unit.watched?.forgetHandedOut();
    if (!schedule.isEmpty) {
      await execute(unit, schedule, transitions);
      await followDatabaseCascades(unit, schedule);
    }
    const { version } = unit;
    transitions.announce();
    await this.#announce(schedule.rows.writes, AFTER);
    if (!schedule.isEmpty && events.has('afterFlush'))
      await this.#listen(() => events.emitAsync('afterFlush', { session, plan: schedule.plan }));
    return unit.version !== version;
  }

  /** Plans until the listeners of the rows in the plan have nothing more to change. */
  async #settle(): Promise<void> {
    const unit = this.#unit;
    for (let tries = 0; this.#schedule?.version !== unit.version; tries++) {
      if (tries >= MAX_ROUNDS) throw restlessError();
      this.#schedule = await makeSchedule(unit, this.#lookups);
      const { writes } = this.#schedule.rows;
      await this.#announce(
        this.#announced.size === 0 ? writes : writes.filter(({ state, kind }) => this.#announced.get(state) !== kind),
        BEFORE,
      );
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
      for (const { state, kind, entity, changes, reason } of heard) {
        const event = { entity, session: unit.session, changes, reason };
        this.#announced.set(state, kind);
        await state.events.emitAsync(names[kind], event);
        await unit.events.emitAsync(names[kind], event);
      }
    });
  }

  async #listen(emit: () => Promise<void>): Promise<void> {
    await inScope(this.#unit, 'listener', emit);
    this.#unit.noticeEdits('handedOut');
  }
}

/** Writes the session's changes. A flush that a listener asks for is part of the one that is calling it. */
export async function flush(unit: UnitOfWork, edits: 'all' | 'handedOut'): Promise<void> {
  if (unit.flushing) return;
  unit.flushing = true;
  try {
    unit.noticeEdits(edits);
    if (unit.version === unit.flushedVersion) unit.watched?.forgetHandedOut();
    // An object that is written anyway is written whole.
    else if (edits === 'handedOut') unit.changes.dirty.forEach(noticeValueEdits);
    for (let rounds = 0; unit.version !== unit.flushedVersion; rounds++) {
      if (rounds >= MAX_ROUNDS) throw restlessError();
      if (!(await observed(unit, new Round(unit)))) break;
    }
  } catch (error) {
    await fail(unit, error);
  } finally {
    unit.flushing = false;
  }
}

/** Flushes again for as long as the program makes changes meanwhile, so that a commit or savepoint starts clean. */
export async function flushUntilClean(unit: UnitOfWork): Promise<void> {
  for (let rounds = 0; rounds < MAX_ROUNDS; rounds++) {
    const { flushedVersion } = unit;
    await flush(unit, 'all');
    if (unit.flushedVersion !== flushedVersion) unit.noticeEdits('all');
    if (unit.version === unit.flushedVersion) return;
  }
  await fail(unit, restlessError());
}

/** The flush before a read. It is undefined when there is nothing to look at, which spares a promise. */
export function autoflush(unit: UnitOfWork): Promise<void> | undefined {
  const needed = unit.version !== unit.flushedVersion || unit.watched?.hasHandedOut;
  return needed && unit.settings.autoflush ? flush(unit, 'handedOut') : undefined;
}

/** What a flush would do now, with `whatIf` deleted too. */
export async function preview(unit: UnitOfWork, whatIf?: InstanceState): Promise<Plan> {
  stayOnPrimary(unit);
  unit.noticeEdits('all');
  const schedule = await makeSchedule(unit, new Lookups(unit), whatIf);
  if (schedule.draft.refusal) throw schedule.draft.refusal;
  schedule.plan.databaseDeletes = await countDatabaseDeletes(unit, schedule);
  return schedule.plan;
}
