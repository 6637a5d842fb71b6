import { type Codec, type ColumnType, DecodeError, decoders, formatJson, storedType } from '@athanor/core';
import { instantCodec } from './instants.js';

/** The most digits that SQLite's doubles hold exactly. */
export const NUMERIC_DIGITS = 15;

/** Whether a type is a decimal too long for a double, and so is stored as text. */
export function isWideDecimal(type: ColumnType): boolean {
  return (storedType(type).details.precision ?? 0) > NUMERIC_DIGITS;
}

/** Whether a type's values may be any double. */
export function isDouble(type: ColumnType): boolean {
  const { family, details } = storedType(type);
  return family === 'double' || details.storage === 'epochSeconds';
}

const text: Codec = { decode: (raw: unknown) => (typeof raw === 'string' ? raw : String(raw)) };

/** Text is compared as it is, so a UUID in another case than its type says could never be found again. */
function uuidCodec(letters: 'upper' | 'mixed' | undefined): Codec {
  const encode = letters === 'upper' ? (value: string): string => value.toUpperCase() : undefined;
  const decode = (raw: unknown): string => {
    const value = String(raw).toLowerCase();
    if (letters === 'mixed' || raw === (encode ? encode(value) : value)) return value;
    throw new DecodeError(
      `it is not text in ${letters ?? 'lower'} case, so the column needs another storage option of uuid()`,
    );
  };
  return { encode, decode };
}

/** How each built-in type is stored. */
export function codec(type: ColumnType): Codec {
  const { family, details } = type;
  const { precision = 0, scale = 0 } = details;
  switch (family) {
    case 'integer':
    case 'bigint':
    case 'double':
    case 'date':
    case 'time':
    case 'blob':
      return { decode: decoders[family] };
    case 'decimal':
      return { encode: precision > NUMERIC_DIGITS ? undefined : Number, decode: decoders.decimal(scale) };
    case 'boolean':
      return { encode: Number, decode: decoders.boolean };
    case 'timestamp':
      return instantCodec(type);
    case 'uuid':
      return uuidCodec(details.letters);
    case 'json':
      return { encode: formatJson, decode: decoders.json };
    case 'unknown':
      return {};
    default:
      return text;
  }
}

/** Reads a value that has no declared type. */
export function decodeUntyped(raw: unknown): unknown {
  if (typeof raw === 'bigint') return decoders.wholeNumber(raw);
  return raw instanceof Uint8Array ? decoders.blob(raw) : raw;
}
