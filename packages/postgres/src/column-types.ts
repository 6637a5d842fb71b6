import { isIP } from 'node:net';
import {
  array,
  type Column,
  checkOptions,
  decoders,
  double,
  InvalidValueError,
  nativeType,
  SchemaError,
  text,
} from '@athanor/core';

function ownText(
  name: string,
  args: readonly unknown[],
  sqlType: string,
  check?: (value: string, subject: string) => string,
): Column<string, false> {
  return nativeType(text(), { dialect: 'postgres', name, args, sqlType, portable: false }, check);
}

function checkSize(name: string, size: number | undefined): void {
  if (size !== undefined && !(Number.isInteger(size) && size > 0))
    throw new SchemaError(`${name}() takes a whole number of 1 or more.`);
}

/** Text that is compared without regard to case. It needs the `citext` extension. */
export function citext(): Column<string, false> {
  return ownText('citext', [], 'citext');
}

/** An IP address, with the length of its network where that is not the whole: `'10.0.0.1'`, `'10.0.0.0/8'`. */
export function inet(): Column<string, false> {
  return ownText('inet', [], 'inet', (value, subject) => {
    const [, address = '', given] = /^([^/%]*)(?:\/(\d{1,3}))?$/.exec(value) ?? [];
    const whole = isIP(address) === 4 ? 32 : 128;
    const length = Number(given ?? whole);
    if (!isIP(address) || length > whole)
      throw new InvalidValueError(`${subject} takes an IP address, such as '10.0.0.1/8'.`);
    return address.toLowerCase() + (length === whole ? '' : `/${length}`);
  });
}

/** A span of time, in PostgreSQL's words: `'1 mon 2 days 03:00:00'`. It takes ISO 8601 too. */
export function interval(): Column<string, false> {
  return ownText('interval', [], 'interval');
}

/** A document that is prepared for full-text search, as its text: `"'cat':2 'fat':1"`. */
export function tsvector(): Column<string, false> {
  return ownText('tsvector', [], 'tsvector');
}

/** Exactly `length` bits, or with `varying` at most that many, as a string of `0` and `1`. */
export function bit(length: number, options: { readonly varying?: boolean } = {}): Column<string, false> {
  checkSize('bit', length ?? 0);
  checkOptions('bit()', options, ['varying']);
  const { varying = false } = options;
  const sqlType = `bit${varying ? ' varying' : ''}(${length})`;
  return ownText('bit', varying ? [length, { varying }] : [length], sqlType, (value, subject) => {
    if (/^[01]*$/.test(value) && (varying ? value.length <= length : value.length === length)) return value;
    throw new InvalidValueError(
      `${subject} takes ${varying ? 'at most' : 'exactly'} ${length} bits, as a string of 0 and 1.`,
    );
  });
}

/** A vector of pgvector's extension, as numbers. Each is rounded to the 32 bits that it is stored in. */
export function vector(dimensions?: number): Column<number[], false> {
  checkSize('vector', dimensions);
  const args = dimensions === undefined ? [] : [dimensions];
  const sqlType = dimensions === undefined ? 'vector' : `vector(${dimensions})`;
  return nativeType(
    array(double()),
    { dialect: 'postgres', name: 'vector', args, sqlType, portable: false },
    (numbers, subject) => {
      const rounded = numbers.map((number) => (number === null ? Number.NaN : decoders.real(number)));
      if (rounded.length === 0 || rounded.length !== (dimensions ?? rounded.length) || !rounded.every(Number.isFinite))
        throw new InvalidValueError(`${subject} takes ${dimensions ?? 'one or more'} numbers that each fit 32 bits.`);
      return rounded.every((number, i) => number === numbers[i]) ? numbers : rounded;
    },
  );
}
