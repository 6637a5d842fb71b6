import type { Awaitable, RelatedTo } from './load-spec.js';
import type { FieldsOf } from './plain.js';

/** What a request may set: `true` for a column, or for a relationship by key, and a spec for one that takes objects. */
export type InputSpec<Entity> = {
  readonly [Key in keyof Entity]?: Entity[Key] extends (...args: never) => unknown
    ? never
    : [Awaitable<Entity[Key]>] extends [never]
      ? true
      : true | InputSpec<RelatedTo<Entity[Key]>>;
};

/** Refuses the keys of a spec that the class lacks, which a constraint alone lets through beside a right one. */
export type NoOtherKeys<Spec, Entity> = NoInfer<{
  readonly [Key in keyof Spec]: Key extends keyof Entity
    ? Spec[Key] extends object
      ? NoOtherKeys<Spec[Key], RelatedTo<Entity[Key]>>
      : unknown
    : never;
}>;

/** One thing that is wrong with an input. */
export interface InputIssue {
  readonly message: string;
  /** The keys and indexes that lead to it. It is empty for the input as a whole. */
  readonly path: readonly (string | number)[];
}

/** A primary key: one value, or for a composite key an array or an object by attribute name. */
type Key = string | number | bigint | boolean | object;

/** `Text` is what may stand for a value that JSON cannot hold. */
type ColumnInput<Value, Text> = Value extends Date | bigint | Uint8Array
  ? Value | Text
  : Value extends readonly (Date | bigint | Uint8Array | null)[]
    ? readonly ColumnInput<Value[number], Text>[]
    : Value;

/** It may be a member, which needs only its key, or a new object. */
type NestedInput<F, Spec, Text> = Spec extends true
  ? Key
  : Input<F, Spec, true, Text> & Readonly<Record<string, unknown>>;

type FieldInput<Field, Spec, Text> = Field extends { readonly $type: infer Value }
  ? ColumnInput<Value, Text>
  : Field extends () => { readonly $one: infer Target; readonly $class: infer Class }
    ? NestedInput<FieldsOf<Class, NonNullable<Target>>, Spec, Text> | Extract<Target, null>
    : Field extends () => { readonly $many: infer Member; readonly $class: infer Class }
      ? readonly NestedInput<FieldsOf<Class, Member>, Spec, Text>[]
      : never;

type RequiredKey<F, Spec, Partial> = Partial extends true
  ? never
  : { [Name in keyof Spec & keyof F]: F[Name] extends { readonly $optional: false } ? Name : never }[keyof Spec &
      keyof F];

/** The input that a spec allows, for a class with the declarations `F`. */
export type Input<F, Spec, Partial = false, Text = never> = {
  [Name in RequiredKey<F, Spec, Partial>]: FieldInput<F[Name], Spec[Name], Text>;
} & { [Name in keyof Spec & keyof F]?: FieldInput<F[Name], Spec[Name], Text> | undefined };

/** Which draft of JSON Schema to write. */
interface JsonSchemaOptions {
  /** `'draft-2020-12'`, `'draft-07'` or `'openapi-3.0'`. */
  readonly target: string;
}

/** A Standard Schema and a Standard JSON Schema, both of version 1. */
export interface InputSchema<Given = unknown, Parsed = Given> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'athanor';
    readonly validate: (
      value: unknown,
    ) => { readonly value: Parsed; readonly issues?: undefined } | { readonly issues: readonly InputIssue[] };
    readonly jsonSchema: Record<'input' | 'output', (options?: JsonSchemaOptions) => Record<string, unknown>>;
    /** For types only. */
    readonly types?: { readonly input: Given; readonly output: Parsed } | undefined;
  };
}
