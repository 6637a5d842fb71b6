import type { Attribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import type { Field } from '../state/instrumentation.js';

const NONE: readonly Field[] = [];

/** The program may have changed an object that it constructed, so many must agree. One made for a row shows the truth. */
const SAMPLE = 256;

/** Unlike a property descriptor, it costs no allocation. */
const findGetter = Reflect.get(Object.prototype, '__lookupGetter__') as (key: string) => unknown;

function fieldsAmong(entity: object, attributes: Iterable<Attribute>): Field[] {
  const fields: Field[] = [];
  for (const attribute of attributes) {
    if (findGetter.call(entity, attribute.key)) continue;
    const descriptor = Object.getOwnPropertyDescriptor(entity, attribute.key);
    if (descriptor && 'value' in descriptor) fields.push([attribute, descriptor.value]);
  }
  return fields;
}

/** Finds an object's fields. Those of a class are the same on every object, so it learns which attributes to look at. */
export class ClassFields {
  readonly #mapper: Mapper;
  /** As the first loaded object has shown them. */
  #certain: readonly Attribute[] | undefined;
  #sample: { readonly class: unknown; readonly shadowed: Attribute[]; size: number } | undefined;

  constructor(mapper: Mapper) {
    this.#mapper = mapper;
  }

  /** Of an object that the program has constructed. */
  of(entity: object): readonly Field[] {
    const mapper = this.#mapper;
    // A `create` function need not run the initialisers.
    const certain = mapper.options.create ? undefined : this.#certain;
    if (!this.#isTypical(entity) || (!certain && this.mayLackSome(entity)))
      return fieldsAmong(entity, mapper.attributes.values());
    if (this.#sample?.class !== mapper.class) this.#sample = { class: mapper.class, shadowed: [], size: 0 };
    const sample = this.#sample;
    const known = certain ?? (sample.size >= SAMPLE ? sample.shadowed : undefined);
    if (known) return known.length === 0 ? NONE : fieldsAmong(entity, known);
    const fields = fieldsAmong(entity, mapper.attributes.values());
    for (const [attribute] of fields) if (!sample.shadowed.includes(attribute)) sample.shadowed.push(attribute);
    sample.size++;
    return fields;
  }

  /** Of an object that was made for a row, once its constructor has finished. */
  ofLoaded(entity: object): readonly Field[] {
    if (this.#certain?.length === 0) return NONE;
    const typical = this.#isTypical(entity);
    const fields = fieldsAmong(entity, (typical && this.#certain) || this.#mapper.attributes.values());
    if (typical) this.#certain ??= fields.map(([attribute]) => attribute);
    return fields;
  }

  /** Whether a constructor of the program's runs before the object's own class defines its fields. */
  mayLackSome({ constructor: own }: object): boolean {
    const { parent, settings } = this.#mapper;
    return parent !== undefined || Object.getPrototypeOf(own) !== (settings.plain ? Function.prototype : settings.base);
  }

  #isTypical(entity: object): boolean {
    return entity.constructor === this.#mapper.class && !this.#mapper.settings.plain;
  }
}
