import { ConfigurationError } from '@athanor/core';
import type { ColumnAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import type { AllowedField, AllowList } from './allow-list.js';
import { jsonFormSchema } from './json-forms.js';
import { acceptsNull, MAX_RELATED } from './parse.js';

type Schema = Record<string, unknown>;

const OPENAPI = 'openapi-3.0';
const DRAFTS: ReadonlyMap<unknown, Schema> = new Map([
  ['draft-2020-12', { $schema: 'https://json-schema.org/draft/2020-12/schema' }],
  ['draft-07', { $schema: 'http://json-schema.org/draft-07/schema#' }],
  [OPENAPI, {}],
]);

const keysOf = (attributes: readonly ColumnAttribute[]): string[] => attributes.map(({ key }) => key);

function propertiesOf(attributes: readonly ColumnAttribute[]): Record<string, Schema> {
  return Object.fromEntries(attributes.map(({ key, type }) => [key, jsonFormSchema(type)]));
}

function keySchema({ primaryKey }: Mapper): Schema {
  const { length } = primaryKey;
  if (length === 1) return jsonFormSchema(primaryKey[0]!.type);
  const byName = {
    type: 'object',
    properties: propertiesOf(primaryKey),
    required: keysOf(primaryKey),
    additionalProperties: false,
  };
  return { anyOf: [byName, { type: 'array', items: {}, minItems: length, maxItems: length }] };
}

function fieldSchema({ attribute, nested }: AllowedField, target: string): Schema {
  const one =
    attribute.kind === 'column'
      ? jsonFormSchema(attribute.type)
      : nested
        ? memberSchema(nested, target)
        : keySchema(attribute.target);
  if (attribute.kind === 'relationship' && attribute.many) return { type: 'array', items: one, maxItems: MAX_RELATED };
  if (!acceptsNull(attribute)) return one;
  if (target !== OPENAPI) return { anyOf: [one, { type: 'null' }] };
  return { ...one, nullable: true, ...(Array.isArray(one.enum) && { enum: [...one.enum, null] }) };
}

/** What a new object must have. */
function requirements({ fields }: AllowList): Schema {
  const needed = [...fields].flatMap(([key, { requiredUnless }]) => (requiredUnless ? [[key, ...requiredUnless]] : []));
  const always = needed.filter((keys) => keys.length === 1).flat();
  const choices = needed
    .filter((keys) => keys.length > 1)
    .map((keys) => ({ anyOf: keys.map((key) => ({ required: [key] })) }));
  return { ...(always.length > 0 && { required: always }), ...(choices.length > 0 && { allOf: choices }) };
}

function objectSchema({ fields, identifiers, inherited }: AllowList, target: string): Schema {
  const own = Object.fromEntries([...fields].map(([key, field]) => [key, fieldSchema(field, target)]));
  return {
    type: 'object',
    properties: { ...propertiesOf([...identifiers, ...inherited]), ...own },
    additionalProperties: false,
  };
}

/** A member needs its key, or else all that a new object does. */
function memberSchema(list: AllowList, target: string): Schema {
  const whenNew = requirements(list);
  const hasChoice = list.identifiers.length > 0 && Object.keys(whenNew).length > 0;
  return {
    ...objectSchema(list, target),
    ...(hasChoice && { anyOf: [{ required: keysOf(list.identifiers) }, whenNew] }),
  };
}

export function jsonSchemaOf(list: AllowList, partial: boolean, target = 'draft-2020-12'): Schema {
  const draft = DRAFTS.get(target);
  if (!draft) throw new ConfigurationError(`The target of a JSON Schema is one of: ${[...DRAFTS.keys()].join(', ')}.`);
  return { ...draft, ...objectSchema(list, target), ...(!partial && requirements(list)) };
}
