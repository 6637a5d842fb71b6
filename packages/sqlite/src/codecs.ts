import {
  type Codec,
  type ColumnType,
  DecodeError,
  decoders,
  formatInstant,
  parseInstant,
  storedType,
  type TimestampStorage,
} from '@athanor/core';

/** The most digits that SQLite's doubles hold exactly. */
export const NUMERIC_DIGITS = 15;

/** Whether a type is a decimal too long for a double, and so is stored as text. */
export function isWideDecimal(type: ColumnType): boolean {
  return (storedType(type).details.precision ?? 0) > NUMERIC_DIGITS;
}

const INSTANT_ENCODERS: Record<TimestampStorage, (date: Date) => unknown> = {
  iso: (date) => date.toISOString(),
  microseconds: (date) => `${date.toISOString().slice(0, -1).replace('T', ' ')}000`,
  epochSeconds: (date) => date.getTime() / 1000,
  epochMilliseconds: (date) => date.getTime(),
};

function instantDecoder(storage: TimestampStorage | undefined): (raw: string | number | bigint) => Date {
  const unit = storage === 'epochSeconds' ? 1000 : storage === 'epochMilliseconds' ? 1 : undefined;
  return (raw) => {
    if (typeof raw === 'string') return parseInstant(raw);
    if (unit === undefined) throw new DecodeError('it is a number, whose unit only the storage option can tell');
    return new Date(Math.round(Number(raw) * unit));
  };
}

const text: Codec = { decode: (raw: unknown) => (typeof raw === 'string' ? raw : String(raw)) };

/** How each built-in type is stored. */
export function codec({ family, details: { precision = 0, scale = 0, storage } }: ColumnType): Codec {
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
      return { encode: storage ? INSTANT_ENCODERS[storage] : formatInstant, decode: instantDecoder(storage) };
    case 'json':
      return { encode: JSON.stringify, decode: decoders.json };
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
