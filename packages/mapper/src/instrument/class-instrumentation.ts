import { inspectCollection } from '@athanor/collections';
import { AthanorError, provideDispatcher } from '@athanor/events';
import { LinkedMembers } from '../change/linked-members.js';
import type { InstrumentationManager, InstrumentedAttribute } from '../contracts/manager.js';
import { MappingError } from '../errors.js';
import type { Attribute, RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import { InstanceState } from '../state/instance-state.js';
import { type Field, type Instrumentation, instrumentationOf } from '../state/instrumentation.js';
import type { Members } from '../state/members.js';
import { Stamp, stateOf } from '../state/state-of.js';
import { instrumentAttribute } from './accessors.js';
import { adopt } from './adoption.js';
import { ClassFields } from './class-fields.js';
import { assignInitialValues, checkConstructible, initialValues } from './initial-values.js';
import { ORDINARY_METHODS } from './ordinary-object.js';
import { valuesInStorage } from './stored-values.js';

/** The state that a load has prepared, for the base constructor to pick up. */
let awaitingObject: InstanceState | undefined;

/** Hands a prepared state to the object that a load is constructing. Returns false for any other object. */
export function claimLoadingState(entity: object, entityClass: unknown): boolean {
  const state = awaitingObject;
  if (state?.mapper.class !== entityClass || !state) return false;
  awaitingObject = undefined;
  instrumentationOf(state.mapper).attach(entity, state);
  return true;
}

export function inheritedAccessor(prototype: object | null, key: string): PropertyDescriptor | undefined {
  if (!prototype) return undefined;
  return Object.getOwnPropertyDescriptor(prototype, key) ?? inheritedAccessor(Object.getPrototypeOf(prototype), key);
}

/** A class under its manager: installs the attributes, and makes and adopts objects. */
export class ClassInstrumentation implements Instrumentation {
  readonly manager: InstrumentationManager;
  readonly #mapper: Mapper;
  readonly #undo: (() => unknown)[] = [];
  /** The enumerable attributes, with the accessors that the class ends up with: a subclass may have overridden one. */
  #own:
    | {
        readonly class: unknown;
        readonly attributes: readonly InstrumentedAttribute[];
        readonly descriptors: readonly PropertyDescriptor[];
      }
    | undefined;
  readonly #fields: ClassFields;

  #initial: readonly unknown[] | undefined;

  constructor(mapper: Mapper) {
    this.#mapper = mapper;
    this.manager = mapper.manager;
    this.#fields = new ClassFields(mapper);
  }

  install(): void {
    const { manager } = this;
    const mapper = this.#mapper;
    const { base, plain = false } = mapper.settings;
    const define = (key: PropertyKey, descriptor: PropertyDescriptor): void => {
      Object.defineProperty(base.prototype, key, { ...descriptor, enumerable: false, configurable: true });
      this.#undo.push(() => delete base.prototype[key]);
    };
    for (const attribute of mapper.attributes.values()) {
      if (attribute.owner !== mapper) continue;
      const instrumented = instrumentAttribute(attribute, manager, plain);
      if (mapper.settings.accessors?.has(attribute.key)) this.#makeWayFor(attribute);
      if (manager.installAttribute) manager.installAttribute(base, instrumented);
      else define(attribute.key, instrumented);
      if (manager.installAttribute && !manager.removeAttribute)
        this.#undo.push(() => delete base.prototype[attribute.key]);
      if (manager.removeAttribute) this.#undo.push(() => manager.removeAttribute?.(base, attribute.key));
    }
    for (const key of Reflect.ownKeys(ORDINARY_METHODS)) {
      if (!(key in base.prototype)) define(key, Object.getOwnPropertyDescriptor(ORDINARY_METHODS, key)!);
    }
    this.#undo.push(provideDispatcher(base.prototype, (entity: object) => stateOf(entity, 'listen()').ownEvents()));
  }

  uninstall(): void {
    for (const undo of this.#undo.splice(0).reverse()) undo();
  }

  /** Lets the manager wrap an accessor of the class's own, which `uninstall` puts back. */
  #makeWayFor({ key, label }: Attribute): void {
    const { prototype } = this.#mapper.settings.base;
    if (!this.manager.installAttribute)
      throw new MappingError(
        `${label} has an accessor of its own, which the manager "${this.manager.name}" has no installAttribute to wrap.`,
      );
    const own = Object.getOwnPropertyDescriptor(prototype, key);
    if (own) this.#undo.push(() => Object.defineProperty(prototype, key, own));
  }

  construct(entity: object, init: unknown): void {
    const state = this.track(entity);
    state.setInitializing(true);
    try {
      assignInitialValues(state, init);
    } finally {
      state.setInitializing(false);
    }
  }

  materialize(values: unknown[], hasRow = true): InstanceState {
    const mapper = this.#mapper;
    const state = new InstanceState(mapper, 'load');
    const entity = this.#create(state);
    if (state.entity !== entity) this.attach(entity, state);
    this.unshadow(entity, this.#fields.ofLoaded(entity));
    state.finishConstruction(hasRow);
    state.takeValues(this.manager.storage ? valuesInStorage(state, this.manager.storage, values) : values);
    return state;
  }

  blank(): InstanceState {
    return this.materialize(new Array(this.#mapper.columns.length).fill(undefined), false);
  }

  adopt(entity: object, existing: InstanceState | undefined): InstanceState {
    // Class fields are defined after the base constructor, so a listener that it calls would find none.
    if (existing?.constructing || existing?.initializing) return existing;
    const state = adopt(entity, this.#mapper, existing);
    // The call may come from a constructor whose subclass has yet to define its fields, so a flush looks again.
    if (!state.hasRow && this.#fields.mayLackSome(entity)) state.setAdopted(false);
    return state;
  }

  attach(entity: object, state: InstanceState): void {
    const { manager } = this;
    state.belongTo(entity);
    if (manager.attachState) manager.attachState(entity, state);
    else new Stamp(entity, state);
    const { attributes, descriptors } = this.#ownAttributes();
    if (manager.instrumentInstance) manager.instrumentInstance(entity, attributes);
    else
      for (let index = 0; index < attributes.length; index++)
        Object.defineProperty(entity, attributes[index]!.key, descriptors[index]!);
  }

  createCollection(state: InstanceState, view: RelationshipAttribute): Members {
    return new LinkedMembers(state, view);
  }

  adaptCollection({ adapter: { container } }: Members): unknown {
    return this.manager.adaptCollection?.(container, inspectCollection(container as object)) ?? container;
  }

  track(entity: object): InstanceState {
    const state = new InstanceState(this.#mapper, 'program');
    this.attach(entity, state);
    checkConstructible(this.#mapper);
    this.#initial ??= initialValues(this.#mapper);
    const values = this.#initial.slice();
    state.takeValues(this.manager.storage ? valuesInStorage(state, this.manager.storage, values) : values);
    const { discriminator, identities, options } = this.#mapper;
    if (discriminator && (identities.length > 1 || options.fallback)) state.markUnchosen(discriminator);
    return state;
  }

  #create(state: InstanceState): object {
    const mapper = this.#mapper;
    awaitingObject = state;
    try {
      const entity = this.manager.createInstance
        ? this.manager.createInstance(mapper.class, () => this.#construct())
        : this.#construct();
      if (entity instanceof mapper.class) return entity;
      throw new TypeError(`It did not return a ${mapper.name}.`);
    } catch (cause) {
      throw new AthanorError(
        'CONSTRUCTION_FAILED',
        `Loading could not make an empty ${mapper.name}: ${(cause as Error)?.message} Loading passes no arguments. ` +
          `Let the constructor do without, or give the mapping a create option: () => new ${mapper.name}(…).`,
        { cause },
      );
    } finally {
      awaitingObject = undefined;
    }
  }

  #construct(): object {
    const { options, class: entityClass } = this.#mapper;
    return options.create ? options.create() : new (entityClass as new () => object)();
  }

  #ownAttributes(): {
    readonly attributes: readonly InstrumentedAttribute[];
    readonly descriptors: readonly PropertyDescriptor[];
  } {
    const mapper = this.#mapper;
    if (this.#own?.class === mapper.class) return this.#own;
    const attributes = mapper.columns.flatMap((attribute): InstrumentedAttribute[] => {
      if (!attribute.enumerable) return [];
      const standard = instrumentAttribute(attribute, this.manager, mapper.settings.plain === true);
      const installed = inheritedAccessor(mapper.class.prototype, attribute.key);
      return [{ ...standard, get: installed?.get ?? standard.get, set: installed?.set ?? standard.set }];
    });
    const descriptors = attributes.map(({ get, set }) => ({ get, set, enumerable: true, configurable: true }));
    this.#own = { class: mapper.class, attributes, descriptors };
    return this.#own;
  }

  fieldsOf(entity: object): readonly Field[] {
    return this.#fields.of(entity);
  }

  unshadow(entity: object, fields: readonly Field[]): void {
    if (fields.length > 0) this.#restoreAccessors(entity, fields);
  }

  #restoreAccessors(entity: object, fields: readonly Field[]): void {
    const own = this.#ownAttributes().attributes;
    const restored = own.filter(({ key }) => fields.some(([attribute]) => attribute.key === key));
    for (const [{ key, label }] of fields) {
      const redefined = !this.manager.instrumentInstance && restored.some((attribute) => attribute.key === key);
      if (!redefined && !Reflect.deleteProperty(entity, key))
        throw new MappingError(`${label} cannot be tracked on a frozen object.`);
    }
    if (this.manager.instrumentInstance) this.manager.instrumentInstance(entity, restored);
    else for (const attribute of restored) Object.defineProperty(entity, attribute.key, attribute);
  }
}
