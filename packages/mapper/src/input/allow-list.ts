import { describeValue } from '@athanor/core/internal';
import { MappingError } from '../errors.js';
import type { Attribute, ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';

/** One attribute that an input may set. */
export interface AllowedField {
  readonly attribute: ColumnAttribute | RelationshipAttribute;
  /** For a relationship that takes objects, and not keys. */
  readonly nested: AllowList | undefined;
  /** The other keys, of which a new object needs one if it lacks this. Undefined if it needs none. */
  readonly requiredUnless: readonly string[] | undefined;
}

/** A spec of `create`, `assign` or `inputSchema`, checked against the mapping. */
export interface AllowList {
  readonly mapper: Mapper;
  readonly fields: ReadonlyMap<string, AllowedField>;
  /** In a nested spec: the parts of the primary key that tell the members apart. */
  readonly identifiers: readonly ColumnAttribute[];
  /** The other parts, which come from the owner. An input may repeat them, and never sets them. */
  readonly inherited: readonly ColumnAttribute[];
  /** Whether a new member brings its key, since nothing generates one and the spec names it. */
  readonly newBringsKey: boolean;
}

const MAX_DEPTH = 16;

function hasOwnValue(mapper: Mapper, attribute: ColumnAttribute): boolean {
  const { column } = attribute;
  return (
    column.generated ||
    column.default !== undefined ||
    attribute === mapper.version ||
    attribute === mapper.discriminator
  );
}

/** The columns that an attribute sets. */
export function columnsSetBy(attribute: ColumnAttribute | RelationshipAttribute): readonly ColumnAttribute[] {
  if (attribute.kind === 'column') return [attribute];
  return attribute.role === 'reference' && attribute.join.kind === 'link' ? attribute.join.childKeys : [];
}

/** The columns that a member gets by joining a relationship. */
function columnsSetByJoining(via: RelationshipAttribute | undefined): readonly ColumnAttribute[] {
  if (!via) return [];
  const keys = via.role === 'members' && via.join.kind === 'link' ? via.join.childKeys : [];
  return [...keys, ...(via.filter?.stamps ?? []).map(([attribute]) => attribute)];
}

function checkSettable(attribute: Attribute, given: unknown): ColumnAttribute | RelationshipAttribute {
  const refuse = (why: string): never => {
    throw new MappingError(`${attribute.label} cannot be set from an input: ${why}.`);
  };
  if (attribute.kind === 'proxy')
    return refuse(`it is a proxy. Name ${attribute.via.key}, with a spec for its members`);
  if (attribute.kind === 'column') {
    if (attribute.column.definition.computed) refuse('the database computes it');
    if (given !== true) refuse(`a column takes true in the spec, not ${describeValue(given)}`);
  } else if (attribute.options.viewOnly || attribute.access === 'readOnly') refuse('it is read-only');
  else if (attribute.writeOnly) refuse('it is write-only, so its members are never replaced');
  return attribute;
}

export function allowListOf(mapper: Mapper, spec: unknown, via?: RelationshipAttribute, depth = 0): AllowList {
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec)) {
    throw new MappingError(
      `What an input may set of ${mapper.name} is an object, as in { title: true }, not ${describeValue(spec)}.`,
    );
  }
  if (depth > MAX_DEPTH) throw new MappingError(`The spec of an input nests at most ${MAX_DEPTH} levels deep.`);
  const fromOwner = columnsSetByJoining(via);
  const named = Object.entries(spec)
    .filter(([, given]) => given !== undefined && given !== false)
    .map(([key, given]) => ({ attribute: checkSettable(mapper.attribute(key), given), given }));

  const fields = new Map<string, AllowedField>();
  for (const { attribute, given } of named) {
    const columns = columnsSetBy(attribute).filter((column) => !fromOwner.includes(column));
    if (columns.length === 0 && columnsSetBy(attribute).length > 0)
      throw new MappingError(`${attribute.label} follows from ${via?.label}. Leave it out of the nested spec.`);
    const needed = columns.filter((column) => !column.nullable && !hasOwnValue(mapper, column));
    const alternatives = named
      .filter(
        (other) =>
          other.attribute !== attribute && columnsSetBy(other.attribute).some((column) => needed.includes(column)),
      )
      .filter((other) => other.attribute.kind !== attribute.kind);
    const takesObjects = attribute.kind === 'relationship' && given !== true;
    fields.set(attribute.key, {
      attribute,
      nested: takesObjects ? allowListOf(attribute.target.configured(), given, attribute, depth + 1) : undefined,
      requiredUnless: needed.length > 0 ? alternatives.map((other) => other.attribute.key) : undefined,
    });
  }
  const key = via ? mapper.primaryKey : [];
  const identifiers = key.filter((part) => !fromOwner.includes(part));
  return {
    mapper,
    fields,
    identifiers,
    inherited: key.filter((part) => fromOwner.includes(part)),
    newBringsKey: identifiers.every((part) => fields.has(part.key) && !hasOwnValue(mapper, part)),
  };
}

/** The required fields that the input of a new object lacks. */
export function missingFields({ fields }: AllowList, given: object): string[] {
  const has = (key: string): boolean => Object.hasOwn(given, key) && Reflect.get(given, key) !== undefined;
  return [...fields].flatMap(([key, { requiredUnless }]) =>
    requiredUnless && ![key, ...requiredUnless].some(has) ? [key] : [],
  );
}
