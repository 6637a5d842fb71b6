import { AthanorError, getAttribute, inspect, setAttribute } from '@athanor/orm';
import { Signal, untracked } from '@preact/signals-core';

type Entity = Record<string, unknown>;

const UNREAD = Symbol('unread');
const UNKNOWN = Symbol('unknown');

/**
 * A signal whose value is an attribute. The value stays in the object's state, and the signal underneath only counts
 * changes, so that Athanor's own reads never subscribe an effect.
 */
class AttributeSignal extends Signal<unknown> {
  readonly #entity: Entity;
  readonly #key: string;
  #changes = 0;
  /** What subscribers last read. */
  #seen: unknown = UNREAD;

  constructor(entity: object, key: string) {
    super(0);
    this.#entity = entity as Entity;
    this.#key = key;
  }

  override get value(): unknown {
    return this.#entity[this.#key];
  }

  override set value(value: unknown) {
    untracked(() => setAttribute(this.#entity, this.#key, value));
  }

  /** Subscribes first, so that an effect which finds the attribute not loaded runs again when it is. */
  track(read?: () => unknown): unknown {
    void super.value;
    // Only the first read counts: a later one may be Athanor's own, between a change and its announcement.
    if (this.#seen !== UNREAD) return read?.();
    this.#seen = UNKNOWN;
    const value = read?.();
    // An object may change inside, so only a primitive can be known to be the same.
    if (read && (typeof value !== 'object' || value === null)) this.#seen = value;
    return value;
  }

  announce(): void {
    const [entity, key, seen] = [this.#entity, this.#key, this.#seen];
    if (typeof seen !== 'symbol' && inspect(entity).isLoaded(key) && Object.is(getAttribute(entity, key), seen)) return;
    this.#seen = UNREAD;
    super.value = ++this.#changes;
  }
}

const signalsByEntity = new WeakMap<object, Map<string, AttributeSignal>>();

export function signalFor(entity: object, key: string): AttributeSignal {
  const signals = signalsByEntity.get(entity) ?? new Map<string, AttributeSignal>();
  const signal = signals.get(key) ?? new AttributeSignal(entity, key);
  signalsByEntity.set(entity, signals.set(key, signal));
  return signal;
}

/** Subscribes the running effect, if there is one, to an attribute, and returns what `read` does. */
export function track(entity: object, key: string, read?: () => unknown): unknown {
  return signalFor(entity, key).track(read);
}

/** Re-runs the effects that read an attribute. */
export function announce(entity: object, key: string): void {
  try {
    signalsByEntity.get(entity)?.get(key)?.announce();
  } catch (cause) {
    // The change has been made, perhaps by a flush or a rollback, which must not be stopped halfway.
    const message = `An effect threw after ${entity.constructor.name}.${key} changed, and must catch its errors`;
    process.emitWarning(new AthanorError('EFFECT_FAILED', `${message}: ${(cause as Error)?.message}`, { cause }));
  }
}
