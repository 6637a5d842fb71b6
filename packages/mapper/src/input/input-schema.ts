import { checkOptions } from '@athanor/core';
import type { Input, InputSchema, InputSpec, NoOtherKeys } from '../contracts/input.js';
import type { FieldsOf } from '../contracts/plain.js';
import type { ClassOf } from '../contracts/relationships.js';
import { bindClass } from '../model/catalog.js';
import { allowListOf } from './allow-list.js';
import { jsonSchemaOf } from './json-schema.js';
import { parseInput } from './parse.js';

/**
 * A Standard Schema, with its JSON Schema, for the input that a spec allows. It checks all that needs no database, and
 * its output suits `session.create`, or with `partial`, which requires nothing at the top level, `session.assign`.
 */
export function inputSchema<
  Class extends ClassOf,
  const Spec extends InputSpec<InstanceType<Class>>,
  Partial extends boolean = false,
>(
  entityClass: Class,
  spec: Spec & NoOtherKeys<Spec, InstanceType<Class>>,
  options?: { readonly partial?: Partial | undefined },
): InputSchema<
  Input<FieldsOf<Class, InstanceType<Class>>, Spec, Partial, string>,
  Input<FieldsOf<Class, InstanceType<Class>>, Spec, Partial>
>;
export function inputSchema(
  entityClass: ClassOf,
  spec: object,
  options: { readonly partial?: boolean | undefined } = {},
): InputSchema {
  checkOptions('inputSchema()', options, ['partial']);
  const partial = options.partial === true;
  const list = allowListOf(bindClass(entityClass, 'inputSchema()').configured(), spec);
  const jsonSchema: InputSchema['~standard']['jsonSchema']['input'] = (given) =>
    jsonSchemaOf(list, partial, given?.target);
  return {
    '~standard': {
      version: 1,
      vendor: 'athanor',
      validate(input) {
        const { value, issues } = parseInput(list, input, partial);
        return issues.all.length > 0 ? { issues: issues.all } : { value };
      },
      jsonSchema: { input: jsonSchema, output: jsonSchema },
    },
  };
}
