import { AthanorError } from './athanor-error.js';
import { refuseUnknownOptions } from './unknown-option.js';

/** Receives one event object. What it returns is ignored, but an asynchronous event awaits it. */
export type Listener<Event> = (event: Event) => unknown;

/** How a listener is called. */
export interface ListenOptions {
  /** Remove the listener just before its first call. */
  readonly once?: boolean;
  /** Higher runs earlier, and the default is 0. Equal priorities run in the order added. */
  readonly priority?: number;
}

interface Subscription {
  readonly listener: Listener<never>;
  readonly priority: number;
  readonly sequence: number;
  readonly once: boolean;
  readonly remove: () => void;
  active: boolean;
}

const NONE: readonly Subscription[] = [];

// Advances on every change anywhere, so that a parent need not know its children to invalidate their caches.
let generation = 0;

/** Holds listeners by event name. An event also reaches the listeners of the dispatchers joined to it as parents. */
export class Dispatcher<Events> {
  /** Carries the event types for inference. It has no value. */
  declare readonly eventTypes?: Events;
  readonly #parents: readonly Dispatcher<unknown>[];
  #names: readonly PropertyKey[] | undefined;
  #own: Map<PropertyKey, Set<Subscription>> | undefined;
  #merged: Map<PropertyKey, readonly Subscription[]> | undefined;
  #mergedAt = -1;

  constructor(...parents: readonly { readonly eventTypes?: unknown }[]) {
    this.#parents = parents as readonly Dispatcher<unknown>[];
  }

  /** Refuses listeners for any other name, so that a typing mistake in plain JavaScript is not silent. */
  only(names: readonly (keyof Events)[]): this {
    this.#names = names;
    return this;
  }

  /** Adds a listener, and returns the function that removes it. */
  on<Name extends keyof Events>(name: Name, listener: Listener<Events[Name]>, options: ListenOptions = {}): () => void {
    refuseUnknownOptions('listen()', options, ['once', 'priority']);
    if (this.#names && !this.#names.includes(name)) {
      const known = this.#names.join(', ');
      throw new AthanorError('UNKNOWN_EVENT', `This target has no event "${String(name)}". Its events are: ${known}.`);
    }
    if (typeof listener !== 'function') {
      throw new AthanorError('INVALID_LISTENER', `The listener for "${String(name)}" must be a function.`);
    }
    this.#own ??= new Map();
    const subscriptions = this.#own.get(name) ?? new Set();
    const subscription: Subscription = {
      listener,
      priority: options.priority ?? 0,
      sequence: ++generation,
      once: options.once === true,
      active: true,
      remove: () => {
        subscription.active = false;
        subscriptions.delete(subscription);
        generation++;
      },
    };
    this.#own.set(name, subscriptions.add(subscription));
    return subscription.remove;
  }

  /** Whether anything listens. Ask first, to avoid building an event that nobody receives. */
  has(name: keyof Events): boolean {
    return this.#subscriptions(name).length > 0;
  }

  /** Whether nothing listens to any of its events. @hidden */
  get isSilent(): boolean {
    return this.#byName() === undefined;
  }

  /** Calls the listeners in order. A throw stops the dispatch and reaches the caller, and a rejection is a process warning. */
  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    for (const subscription of this.#subscriptions(name)) {
      const result = deliver(subscription, event);
      // Nobody awaits it, and an unhandled rejection would end the process.
      if (result instanceof Promise)
        result.catch((error) => process.emitWarning(error instanceof Error ? error : String(error)));
    }
  }

  /** Like `emit`, but awaits each listener, and then `afterEach`, before it calls the next. */
  async emitAsync<Name extends keyof Events>(
    name: Name,
    event: Events[Name],
    afterEach?: () => unknown,
  ): Promise<void> {
    for (const subscription of this.#subscriptions(name)) {
      await deliver(subscription, event);
      if (afterEach) await afterEach();
    }
  }

  /** Like `emitAsync`, but has each listener called by `around`, which decides what its failure means. @hidden */
  async emitEach<Name extends keyof Events>(
    name: Name,
    event: Events[Name],
    around: (call: () => unknown) => unknown,
  ): Promise<void> {
    for (const subscription of this.#subscriptions(name)) await around(() => deliver(subscription, event));
  }

  #subscriptions(name: PropertyKey): readonly Subscription[] {
    return this.#byName()?.get(name) ?? NONE;
  }

  #byName(): Map<PropertyKey, readonly Subscription[]> | undefined {
    if (this.#mergedAt !== generation) {
      this.#mergedAt = generation;
      this.#merged = this.#merge();
    }
    return this.#merged;
  }

  #merge(): Map<PropertyKey, Subscription[]> | undefined {
    let merged: Map<PropertyKey, Subscription[]> | undefined;
    const lineage = new Set<Dispatcher<unknown>>([this as Dispatcher<unknown>]);
    for (const member of lineage) {
      for (const parent of member.#parents) lineage.add(parent);
      for (const [name, subscriptions] of member.#own ?? []) {
        if (subscriptions.size === 0) continue;
        merged ??= new Map();
        merged.set(name, [...(merged.get(name) ?? []), ...subscriptions]);
      }
    }
    for (const list of merged?.values() ?? []) list.sort((a, b) => b.priority - a.priority || a.sequence - b.sequence);
    return merged;
  }
}

function deliver(subscription: Subscription, event: unknown): unknown {
  if (!subscription.active) return undefined;
  if (subscription.once) subscription.remove();
  return subscription.listener(event as never);
}
