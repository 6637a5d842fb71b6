import { isDate, isUint8Array } from 'node:util/types';

// Jest and node:vm run code in a realm with a Date and a Uint8Array of its own. A value from another realm is turned
// into one of this realm as it arrives, so that all later code can go by `instanceof`.

/** The value as a Date of this realm, or undefined if it is no Date. */
export function asDate(value: unknown): Date | undefined {
  if (value instanceof Date) return value;
  return isDate(value) ? new Date(value.getTime()) : undefined;
}

/** The value as a Uint8Array of this realm, on the same memory, or undefined if it is none. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  return isUint8Array(value) ? new Uint8Array(value.buffer, value.byteOffset, value.length) : undefined;
}
