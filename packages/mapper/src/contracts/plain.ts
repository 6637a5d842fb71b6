import type { Awaitable, Beneath, Collected } from './load-spec.js';
import type { ToMany, ToOne } from './relationships.js';
import type { Resolved } from './values.js';

/** Stands in for the declarations of a class of which only the objects' type is known. It cannot tell what is hidden. */
export type GuessedFields<Entity> = {
  [Key in keyof Entity as Entity[Key] extends ((...args: never) => unknown) | { query(): unknown } ? never : Key]: [
    Awaitable<Entity[Key]>,
  ] extends [never]
    ? { readonly $type: Entity[Key] }
    : [Collected<Entity[Key]>] extends [never]
      ? () => ToOne<Resolved<Entity[Key]>>
      : () => ToMany<Collected<Entity[Key]>['$members']>;
};

/** The declarations of a class. */
export type FieldsOf<Class, Entity> = Class extends { readonly $fields: infer Fields } ? Fields : GuessedFields<Entity>;

type UsualKey<F> = {
  [Key in keyof F]: F[Key] extends { readonly $shown: 'whenNamed' }
    ? never
    : F[Key] extends { readonly $type: unknown }
      ? Key
      : never;
}[keyof F];

type ColumnsOf<F, Spec> = Spec extends { readonly $select: readonly (infer Named)[] } ? Named & keyof F : UsualKey<F>;

type PlainTarget<Field, Key extends PropertyKey, Spec, F> = Spec extends { readonly $recursive: number }
  ? Plain<F, Spec> & { [Same in Key]?: PlainValue<Field, Key, Spec> }
  : Plain<F, Beneath<Key, Spec>>;

type NarrowedFields<Class, Member, Spec> = Spec extends { readonly $ofType: { readonly $fields: infer Fields } }
  ? Fields
  : FieldsOf<Class, Member>;

type PlainValue<Field, Key extends PropertyKey, Spec> = Field extends { readonly $type: infer Value }
  ? Value
  : Field extends () => { readonly $one: infer Target; readonly $class: infer Class }
    ? PlainTarget<Field, Key, Spec, FieldsOf<Class, NonNullable<Target>>> | Extract<Target, null>
    : Field extends () => { readonly $many: infer Member; readonly $class: infer Class }
      ? PlainTarget<Field, Key, Spec, NarrowedFields<Class, Member, Spec>>[]
      : Field extends () => { readonly $proxied: infer Value }
        ? (Value extends Date | Uint8Array | readonly unknown[]
            ? Value
            : Value extends object
              ? Plain<GuessedFields<Value>, Spec>
              : Value)[]
        : never;

type SpecAt<Spec, Key> = Key extends keyof Spec ? NonNullable<Spec[Key]> : true;
/** What a spec names only perhaps, as `{ tags: wanted || undefined }` does. */
type MaybeNamed<Spec> = { [Key in keyof Spec]-?: Spec[Key] extends NonNullable<unknown> ? never : Key }[keyof Spec];
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** What a plain read gives for a class with the declarations `F`: its usual columns, and what `Spec` names. */
export type Plain<F, Spec = unknown, More = unknown> = Flat<
  {
    -readonly [Key in ColumnsOf<F, Spec> | Exclude<keyof Spec & keyof F, MaybeNamed<Spec>>]: PlainValue<
      F[Key],
      Key,
      SpecAt<Spec, Key>
    >;
  } & { -readonly [Key in MaybeNamed<Spec> & keyof F]?: PlainValue<F[Key], Key, SpecAt<Spec, Key>> } & More
>;
