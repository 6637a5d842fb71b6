import { InvalidValueError } from '@athanor/core';
import { describeValue, finerDigitsOf } from '@athanor/core/internal';
import type { Mapper } from '@athanor/mapper';

/** The values of a primary key, checked and in order. It may be one value, an array, or an object by attribute name. */
export function keyValues({ primaryKey, name }: Mapper, key: unknown): unknown[] {
  const [first] = primaryKey;
  const simple =
    primaryKey.length === 1 &&
    (typeof key !== 'object' || key === null || first!.type.mutable || first!.type.family === 'custom');
  const given = simple
    ? [key]
    : Array.isArray(key)
      ? key
      : primaryKey.map((attribute) => (key as Record<string, unknown> | undefined)?.[attribute.key]);
  if (given.length === primaryKey.length && !given.includes(null) && !given.includes(undefined)) {
    return primaryKey.map(({ type, label }, index) => {
      const value = given[index];
      // A text that is too long for its column, or a day that no new row may have, is no error to look for.
      const isAsGiven =
        type.family === 'varchar' || type.family === 'date' || (value instanceof Date && finerDigitsOf(value));
      return (isAsGiven ? type.compared : type).check(value, label);
    });
  }
  const shape =
    primaryKey.length === 1
      ? `a value for ${first!.label}`
      : `[${primaryKey.map((attribute) => attribute.key).join(', ')}], or an object with those`;
  throw new InvalidValueError(`The key of a ${name} is ${shape}, but ${describeValue(key)} was given.`);
}
