import { blob, type Column, InvalidValueError, integer, nativeType, SchemaError, text } from '@athanor/core';
import { literal } from './syntax.js';

/** A year from 1901 to 2155, or 0. Other databases store it as a small integer. */
export function year(): Column<number, false> {
  const type = { dialect: 'mysql', name: 'year', args: [], sqlType: 'year', portable: true };
  return nativeType(integer({ bits: 16 }), type, (value, subject) => {
    // The server would take 24 for 2024.
    if (value === 0 || (value >= 1901 && value <= 2155)) return value;
    throw new InvalidValueError(`${subject} takes a year from 1901 to 2155, or 0.`);
  });
}

/** Any of some members, as one string with commas between them, in the order declared. Other databases store that text. */
export function setOf(members: readonly string[]): Column<string, false> {
  const isMember = (member: unknown): boolean => typeof member === 'string' && /^[^,]*[^, ]$/.test(member);
  const count = Array.isArray(members) && members.every(isMember) ? new Set(members).size : 0;
  if (count === 0 || count > 64 || count !== members.length)
    throw new SchemaError('setOf() needs 1 to 64 different strings, with no comma and no space at the end.');
  const sqlType = `set(${members.map(literal).join(',')})`;
  const type = { dialect: 'mysql', name: 'setOf', args: [[...members]], sqlType, portable: true };
  return nativeType(text(), type, (value, subject) => {
    const given = value === '' ? [] : value.split(',');
    if (given.every((member) => members.includes(member)))
      return members.filter((member) => given.includes(member)).join(',');
    throw new InvalidValueError(`${subject} takes any of ${members.join(', ')}, with commas between them.`);
  });
}

/** A field of 1 to 64 bits, as the fewest bytes that hold them, the highest first. Other databases store those bytes. */
export function bit(length: number): Column<Uint8Array, false> {
  if (!Number.isInteger(length) || length < 1 || length > 64) throw new SchemaError('bit() takes a length of 1 to 64.');
  const type = { dialect: 'mysql', name: 'bit', args: [length], sqlType: `bit(${length})`, portable: true };
  return nativeType(blob({ length: Math.ceil(length / 8), fixed: true }), type, (bytes, subject) => {
    if (bytes[0]! >> (length % 8 || 8) === 0) return bytes;
    throw new InvalidValueError(`${subject} has ${length} bits, and the value needs more.`);
  });
}
