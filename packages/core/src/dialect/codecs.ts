import { UnsupportedFeatureError } from '../errors.js';
import type { ColumnType } from '../types/column-type.js';
import type { Codec, Dialect } from './dialect.js';

type Convert = (value: unknown) => unknown;

function codecOf(dialect: Dialect, type: ColumnType): Codec {
  if (type.family !== 'array' || dialect.capabilities.arrays) return dialect.codec(type);
  throw new UnsupportedFeatureError(dialect.name, 'array columns', 'Use json(), or a table of its own.');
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
