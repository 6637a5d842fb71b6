import { AthanorError } from './athanor-error.js';
import { refuseOtherCopy } from './copies.js';
import type { Dispatcher, Listener, ListenOptions } from './dispatcher.js';

/** The key under which an object offers its dispatcher to `listen`. */
export const dispatcher: unique symbol = Symbol('athanor.dispatcher');

/**
 * The kinds of target. Each member gives the events of `Target`, or `never` if `Target` is of another kind.
 * The mapper adds a member by module augmentation. Other targets offer a `[dispatcher]` property.
 */
export interface EventSources<Target> {
  own: Target extends { readonly [dispatcher]: { readonly eventTypes?: infer Events } } ? Events : never;
}

/** The events of a target, by name. */
export type EventsOf<Target> = EventSources<Target>[keyof EventSources<Target>];

type Provider = (target: never) => { readonly eventTypes?: unknown };

const providers = new WeakMap<object, Provider>();

/**
 * Makes `owner`, and whatever inherits from it, a target of `listen` without adding a property to it.
 * `provide` is called only when somebody listens. Returns the function that undoes this.
 */
export function provideDispatcher(owner: object, provide: Provider): () => void {
  providers.set(owner, provide);
  return () => providers.delete(owner);
}

function dispatcherOf(target: object): unknown {
  if (Object(target) === target) {
    if (dispatcher in target) return target[dispatcher];
    for (let owner: object | null = target; owner; owner = Object.getPrototypeOf(owner)) {
      const provide = providers.get(owner);
      if (provide) return provide(target as never);
    }
  }
  refuseOtherCopy(target);
  throw new AthanorError(
    'INVALID_EVENT_TARGET',
    'This target has no events. Listen on a database, a session, an entity class, an entity or an attribute.',
  );
}

/**
 * Calls `listener` for each such event of `target`, and returns the function that removes it.
 * The listener lives as long as its target, and no longer.
 */
export function listen<Target extends object, Name extends keyof EventsOf<Target>>(
  target: Target,
  name: Name,
  listener: Listener<EventsOf<Target>[Name]>,
  options?: ListenOptions,
): () => void {
  return (dispatcherOf(target) as Dispatcher<EventsOf<Target>>).on(name, listener, options);
}
