import {
  type Codec,
  type ColumnType,
  type DriverField,
  decoders,
  formatInstant,
  formatJson,
  parseInstant,
} from '@athanor/core';
import type { Server } from './server.js';
import { isBitField } from './syntax.js';

const text: Codec = { decode: (raw: unknown) => (typeof raw === 'string' ? raw : String(raw)) };

function instantDecoder(type: ColumnType): (raw: unknown) => Date {
  const decode = decoders.timestamp(type);
  return (raw) => decode(String(raw));
}

/** The servers' usual collations find a UUID in either case. For a binary one, lists learn to ask for both. */
function uuidCodec({ details }: ColumnType, server: Server): Codec {
  const lower = (raw: unknown): string => String(raw).toLowerCase();
  if (details.letters === 'upper') return { encode: (value: string) => value.toUpperCase(), decode: lower };
  const decode = (raw: unknown): string => {
    const value = lower(raw);
    if (value !== String(raw)) server.hasCapitalUuids = true;
    return value;
  };
  return { decode };
}

/** A bit field goes as a number. It comes as bytes, unless an expression has made a number of it. */
function bitCodec(length: number): Codec {
  const bytesOf = (number: bigint): Buffer => Buffer.from(number.toString(16).padStart(2 * length, '0'), 'hex');
  return {
    encode: (bytes: Uint8Array) => String(BigInt(`0x${Buffer.from(bytes).toString('hex')}`)),
    decode: (raw: Uint8Array | string | number) => decoders.blob(typeof raw === 'object' ? raw : bytesOf(BigInt(raw))),
  };
}

/** How each built-in type travels. The driver is only ever given primitives and buffers. */
export function codec(type: ColumnType, server: Server): Codec {
  const { family, details } = type;
  if (isBitField(type)) return bitCodec(details.length ?? 8);
  switch (family) {
    case 'double':
      return details.bits === 32 ? { encode: Math.fround, decode: decoders.real } : { decode: decoders.double };
    case 'uuid':
      return uuidCodec(type, server);
    case 'integer':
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
      return { encode: formatInstant, decode: instantDecoder(type) };
    case 'json':
      return { encode: formatJson, decode: decoders.json };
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
