import { DecodeError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import { parseFineInstant } from '../types/instants.js';
import { parseJson } from '../types/json-text.js';
import { formatDecimal, parseDecimal, shortestReal } from '../types/numbers.js';
import { asBytes } from '../types/realms.js';
import { withoutPadding } from '../types/strings.js';
import { DAY_STAND_IN } from '../types/temporal.js';

type RawNumber = string | number | bigint;

function wholeText(raw: string): string {
  const parts = parseDecimal(raw);
  if (parts?.fraction !== '') throw new DecodeError('it is not a whole number');
  return formatDecimal(parts, 0);
}

/** A double holds any number of this many digits, and any such power of ten. */
const EXACT_DIGITS = 15;

/** As `Number`, but NaN for no text. A short decimal is read here, at a fraction of the cost: one division rounds it rightly. */
function numberOf(raw: string | bigint): number {
  if (typeof raw !== 'string' || raw.length > EXACT_DIGITS) return Number(raw);
  let digits = 0;
  let scale = 0;
  for (let at = 0; at < raw.length; at++) {
    const digit = raw.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (raw[at] === '.' && at > 0 && scale === 0) scale = 1;
    else return Number(raw);
  }
  return raw === '' ? Number.NaN : scale === 0 ? digits : digits / scale;
}

/** Decoders that suit most drivers. Each takes text or a native value, and throws where reading would change it. */
export const decoders = {
  integer(raw: RawNumber): number {
    const value = typeof raw === 'number' ? raw : numberOf(raw);
    if (Number.isSafeInteger(value)) return value;
    throw new DecodeError(
      Number.isInteger(value) ? 'it is beyond 2^53, so the column needs bigint()' : 'it is not a whole number',
    );
  },

  bigint(raw: RawNumber): bigint {
    if (typeof raw === 'bigint') return raw;
    if (typeof raw === 'string') return BigInt(/^-?\d+$/.test(raw) ? raw : wholeText(raw));
    if (Number.isSafeInteger(raw)) return BigInt(raw);
    throw new DecodeError('it is not an exact whole number');
  },

  /** For an integer of no declared type: a number where that is exact, and a bigint beyond. */
  wholeNumber(raw: RawNumber): number | bigint {
    const value = Number(raw);
    return Number.isSafeInteger(value) ? value : BigInt(raw);
  },

  double(raw: RawNumber): number {
    // Adding zero makes 0 of the -0 that only some databases compute.
    if (typeof raw === 'number') return raw + 0;
    const value = numberOf(raw);
    if (Number.isNaN(value) && raw !== 'NaN') throw new DecodeError('it is not a number');
    return value + 0;
  },

  /** For a double of 32 bits. */
  real(raw: RawNumber): number {
    return shortestReal(decoders.double(raw));
  },

  /** Makes the decoder of decimals with `scale` places. */
  decimal(scale: number): (raw: RawNumber) => string {
    const normal = new RegExp(`^(?:-?[1-9]\\d*|0)${scale > 0 ? `\\.\\d{${scale}}` : ''}$`);
    return (raw) => {
      if (typeof raw === 'string' && normal.test(raw)) return raw;
      if (typeof raw === 'number') {
        const text = raw.toFixed(Math.min(scale, 100));
        if (scale <= 15 && text.length <= 16 && Number(text) === raw) return text;
      }
      // A double holds 15 digits; what follows them is noise from binary arithmetic.
      const parts = parseDecimal(
        typeof raw === 'number' && !Number.isSafeInteger(raw) ? raw.toPrecision(15) : String(raw),
      );
      if (!parts) throw new DecodeError('it is not a number');
      if (parts.fraction.length > scale) throw new DecodeError(`it has more than ${scale} decimal places`);
      return formatDecimal(parts, scale);
    };
  },

  /** Takes 0 and 1. */
  boolean(raw: RawNumber): boolean {
    const value = decoders.double(raw);
    if (value !== 0 && value !== 1)
      throw new DecodeError('it is a number other than 0 and 1, so the column needs integer()');
    return value === 1;
  },

  /** For a `char`, whose spaces at the end mean nothing. */
  unpadded: withoutPadding,

  /** Makes the decoder of a type's instants, whose Dates carry any digits past milliseconds. */
  timestamp(type: ColumnType): (raw: string) => Date {
    return (raw) => parseFineInstant(raw, type);
  },

  /** Takes a day, or a day at midnight. */
  date(raw: string): string {
    if (DAY_STAND_IN.test(raw)) return raw;
    if (!/^\d{4}-\d\d-\d\d(?:[ T]00:00(?::00(?:\.0+)?)?Z?)?$/.test(raw))
      throw new DecodeError('it is not a day of the years 1 to 9999');
    return raw.slice(0, 10);
  },

  /** Keeps a fraction of a second, unless it is zero. */
  time(raw: string): string {
    const match = /^(-?\d{2,3}:\d\d)(:\d\d)?(?:(\.\d*[1-9])0*|\.0+)?$/.exec(raw);
    if (!match) throw new DecodeError('it is not a time of day');
    return `${match[1]}${match[2] ?? ':00'}${match[3] ?? ''}`;
  },

  json(raw: unknown): unknown {
    try {
      return parseJson(String(raw));
    } catch {
      throw new DecodeError('it is not JSON');
    }
  },

  /** Gives a plain `Uint8Array` that shares no memory with the driver's buffers. */
  blob(raw: Uint8Array | string): Uint8Array {
    if (typeof raw === 'string') return new TextEncoder().encode(raw);
    if (!asBytes(raw)) throw new DecodeError('it is not bytes');
    return new Uint8Array(raw);
  },
};
