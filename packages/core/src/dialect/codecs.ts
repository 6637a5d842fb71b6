import { UnsupportedFeatureError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import type { Codec, Dialect } from './dialect.js';

type Convert = (value: unknown) => unknown;

/** Refuses a type for which a dialect has nothing exact. */
export function checkSupported({ name, capabilities }: Dialect, { family, details }: ColumnType): void {
  const { native, precision } = details;
  if (native && !native.portable && native.dialect !== name)
    throw new UnsupportedFeatureError(name, `${native.name}(), a type of ${native.dialect}`, 'Use a built-in type.');
  if (family === 'array' && !capabilities.arrays)
    throw new UnsupportedFeatureError(name, 'array columns', 'Use json(), or a table of its own.');
  if (family === 'decimal' && precision === undefined && !capabilities.unboundedDecimals)
    throw new UnsupportedFeatureError(name, 'decimal() without a precision', 'Give it one.');
}

function codecOf(dialect: Dialect, type: ColumnType): Codec {
  checkSupported(dialect, type);
  const codec = dialect.codec(type);
  if (type.family !== 'bigint' || !type.details.unsigned || dialect.capabilities.unsignedIntegers) return codec;
  const encode = (value: bigint): unknown => {
    if (value >= 2n ** 63n)
      throw new UnsupportedFeatureError(dialect.name, 'a bigint of 2^63 or more', 'Use decimal(20).');
    return codec.encode ? codec.encode(value as never) : value;
  };
  return { ...codec, encode };
}

/** The function that turns a type's values into the driver's. Undefined if they pass as they are. */
export function encoderOf(dialect: Dialect, type: ColumnType): Convert | undefined {
  const { custom } = type.details;
  if (!custom) return codecOf(dialect, type).encode as Convert | undefined;
  const base = encoderOf(dialect, custom.base);
  return (value) => {
    const stored = custom.encode(value);
    return base && stored !== null ? base(stored) : stored;
  };
}

/** The function that turns the driver's values into a type's. Undefined if they pass as they are. */
export function decoderOf(dialect: Dialect, type: ColumnType): Convert | undefined {
  const { custom } = type.details;
  if (!custom) return codecOf(dialect, type).decode as Convert | undefined;
  const base = decoderOf(dialect, custom.base);
  return base ? (raw) => custom.decode(base(raw)) : custom.decode;
}
