import { isDeepStrictEqual } from 'node:util';
import { InvalidValueError, SchemaError } from '../errors.js';
import { ColumnType, uniqueTypeKey, wrongKind } from './column-type.js';

export function arrayType<T>(element: ColumnType<T>): ColumnType<(T | null)[]> {
  if (element.family === 'array') throw new SchemaError('array() cannot hold arrays. Use json() for nested lists.');
  return new ColumnType<(T | null)[]>(
    'array',
    `${element.key}[]`,
    {
      normalize(value, subject): (T | null)[] {
        if (!Array.isArray(value)) wrongKind(subject, 'an array', value);
        const items = Array.from(value, (item) => element.check(item, `An item of ${subject}`));
        return items.every((item, i) => item === value[i]) ? value : items;
      },
      equals: (a, b) => a.length === b.length && a.every((item, i) => element.equals(item, b[i])),
      copy: (value) => value.map((item) => element.copy(item)),
    },
    { element },
  );
}

/** What `customType` takes. None of the functions ever sees null. */
export interface CustomTypeOptions<T, Stored> {
  /** Names the type in errors. */
  readonly name?: string;
  /** The built-in type that carries the encoded value. The default is `text()`. */
  readonly base?: { readonly $type: Stored; readonly definition: { readonly type: ColumnType } };
  /** The SQL type, for all dialects or by dialect name. The default is that of `base`. */
  readonly sqlType?: string | Readonly<Record<string, string>>;
  encode(value: T): NoInfer<Stored>;
  decode(stored: NoInfer<Stored>): T;
  /** Whether a value is a `T`. */
  is?(value: unknown): boolean;
  /** The default compares the encoded values. */
  equals?(a: T, b: T): boolean;
  /** Pass false if values are never edited in place, which saves a copy of each. */
  readonly mutable?: boolean;
  /** Pass false if the database cannot compare or sort the encoded values, and `'equality'` if it can only compare them. */
  readonly comparable?: boolean | 'equality';
  /** The default encodes and decodes. */
  copy?(value: T): T;
}

/** A Buffer equals a plain Uint8Array of the same bytes, which is what its copy is. */
function isSameStored(a: unknown, b: unknown): boolean {
  return a instanceof Uint8Array && b instanceof Uint8Array ? Buffer.compare(a, b) === 0 : isDeepStrictEqual(a, b);
}

export function customTypeFor<T, Stored>(options: CustomTypeOptions<T, Stored>, base: ColumnType): ColumnType<T> {
  const { name = 'custom', encode, decode, sqlType, comparable } = options;
  if (![undefined, true, false, 'equality'].includes(comparable))
    throw new SchemaError(`The comparable option of the ${name} type is true, false or 'equality'.`);
  if (typeof encode !== 'function' || typeof decode !== 'function') {
    throw new SchemaError(`The ${name} type needs both an encode and a decode function.`);
  }
  const store = (value: unknown, subject: string): unknown => {
    let stored: Stored;
    try {
      stored = encode(value as T);
    } catch (cause) {
      throw new InvalidValueError(`${subject} was given a value that its ${name} type cannot encode.`, { cause });
    }
    return base.check(stored, `${subject}, once encoded,`);
  };
  const copy = (value: T): T => (typeof value === 'object' ? decode(base.copy(encode(value)) as Stored) : value);
  return new ColumnType<T>(
    'custom',
    uniqueTypeKey(name),
    {
      normalize(value, subject): T {
        if (options.is?.(value) === false) wrongKind(subject, `a value of its ${name} type`, value);
        store(value, subject);
        return value as T;
      },
      // A value that cannot be compared once encoded may have another encoding each time.
      equals:
        options.equals ??
        (comparable === false ? isDeepStrictEqual : (a, b): boolean => isSameStored(encode(a), encode(b))),
      ...(options.mutable !== false && { copy: options.copy ?? copy }),
    },
    { custom: { name, base, sqlType, comparable, encode: (value) => store(value, `A ${name} value`), decode } },
  );
}

/** The built-in type that a type's values are stored as: itself, unless it is custom. */
export function storedType(type: ColumnType): ColumnType {
  return type.details.custom ? storedType(type.details.custom.base) : type;
}

/** Whether a type says exactly which SQL type it is. One that does not agrees with any existing column of its kind. */
export function isExactType({ details }: ColumnType, dialect: string): boolean {
  const { element, sqlTypes, bits, unsigned, fixed, size, secondDigits, zone, binary, inline } = details;
  const options = [sqlTypes?.[dialect], bits, unsigned, fixed, size, secondDigits, zone, binary, inline];
  return options.some((option) => option !== undefined) || (element !== undefined && isExactType(element, dialect));
}
