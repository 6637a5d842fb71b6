import { describeValue } from '@athanor/core/internal';
import { AthanorError } from '@athanor/events';
import type { InstrumentationManager } from '../contracts/manager.js';
import { findMapper } from '../model/catalog.js';
import type { InstanceState } from './instance-state.js';
import { instrumentationOf } from './instrumentation.js';

// A base constructor that returns its argument lets a subclass put a private field on any object. Unlike a symbol
// property it is invisible to spread and deep equality, and unlike a WeakMap it is fast.
class PassThrough {
  constructor(entity: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return entity;
  }
}

export class Stamp extends PassThrough {
  readonly #state: InstanceState;

  constructor(entity: object, state: InstanceState) {
    super(entity);
    this.#state = state;
  }

  static read(entity: object): InstanceState | undefined {
    return #state in entity ? entity.#state : undefined;
  }
}

/** The state of an object, if it is tracked. */
export function peekState(entity: unknown): InstanceState | undefined {
  if (typeof entity !== 'object' || entity === null) return undefined;
  return Stamp.read(entity) ?? stateKeptBy(findMapper(entity.constructor)?.manager, entity);
}

/** A manager hands back the very state that it was given. */
export function stateKeptBy(manager: InstrumentationManager | undefined, entity: object): InstanceState | undefined {
  return manager?.getState?.(entity) as InstanceState | undefined;
}

/** The state of an object of a mapped class. Tracking starts here for an object of a plain class. */
export function stateOf(entity: unknown, subject = 'This'): InstanceState {
  const state = peekState(entity);
  if (state?.adopted) return state;
  const mapper = state?.mapper ?? (typeof entity === 'object' ? findMapper(entity?.constructor) : undefined);
  if (mapper && (state || mapper.settings.plain))
    return instrumentationOf(mapper.configured()).adopt(entity as object, state);
  const awaitable = typeof (entity as PromiseLike<unknown> | null | undefined)?.then === 'function';
  throw new AthanorError(
    'NOT_AN_ENTITY',
    `${subject} takes an object constructed by a mapped class, but was given ` +
      (awaitable ? 'a promise or an unloaded relationship. Await it first.' : `${describeValue(entity)}.`),
  );
}
