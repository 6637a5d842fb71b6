import { type Codec, type ColumnType, type DriverField, decoders, formatInstant, parseInstant } from '@athanor/core';

const text: Codec = { decode: (raw: unknown) => (typeof raw === 'string' ? raw : String(raw)) };

/** How each built-in type travels. The driver is only ever given primitives and buffers. */
export function codec({ family, details }: ColumnType): Codec {
  switch (family) {
    case 'integer':
    case 'double':
    case 'date':
    case 'time':
      return { decode: decoders[family] };
    case 'bigint':
      return { encode: String, decode: decoders.bigint };
    case 'decimal':
      return { decode: decoders.decimal(details.scale ?? 0) };
    case 'boolean':
      // BIT(1) arrives as a buffer.
      return {
        encode: Number,
        decode: (raw: number | Uint8Array) => (raw instanceof Uint8Array ? raw.some(Boolean) : decoders.boolean(raw)),
      };
    case 'timestamp':
      return { encode: formatInstant, decode: (raw: unknown) => parseInstant(String(raw)) };
    case 'json':
      return { encode: JSON.stringify, decode: decoders.json };
    case 'blob':
      return {
        encode: (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
        decode: decoders.blob,
      };
    case 'unknown':
      return {};
    default:
      return text;
  }
}

/** A column of a result, as the driver describes it. */
export interface MysqlField {
  readonly name: string;
  readonly columnType: number;
  readonly extendedFormat?: string;
}

const [TIMESTAMP, LONGLONG, DATETIME, JSON_TYPE] = [7, 8, 12, 245];

const bytesOrValue = (raw: unknown): unknown => (raw instanceof Uint8Array ? decoders.blob(raw) : raw);

/** Describes a column of a result by the number of its type in the protocol. */
export function describeField({ name, columnType, extendedFormat }: MysqlField): DriverField {
  if (columnType === JSON_TYPE || extendedFormat === 'json') return { name, decode: decoders.json };
  if (columnType === TIMESTAMP || columnType === DATETIME) return { name, decode: parseInstant };
  return { name, decode: columnType === LONGLONG ? decoders.wholeNumber : bytesOrValue };
}
