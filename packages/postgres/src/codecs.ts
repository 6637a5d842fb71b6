import {
  type Codec,
  type ColumnType,
  DecodeError,
  type DriverField,
  decoders,
  formatInstant,
  formatJson,
  parseInstant,
} from '@athanor/core';
import { formatArray, parseArray } from './arrays.js';

type Convert = ((value: never) => unknown) | undefined;

const decodeBoolean = (raw: string): boolean => raw === 't' || (raw !== 'f' && decoders.boolean(raw));

function decodeBlob(raw: string): Uint8Array {
  if (!raw.startsWith('\\x')) throw new DecodeError('it is not bytea in hex format');
  return new Uint8Array(Buffer.from(raw.slice(2), 'hex'));
}

const each = (items: readonly unknown[], convert: Convert): readonly unknown[] =>
  convert ? items.map((item) => (item === null ? null : convert(item as never))) : items;

const arrayDecoder =
  (decode: Convert) =>
  (raw: string): unknown =>
    each(parseArray(raw), decode);

function encodeInstant(date: Date): string {
  const text = formatInstant(date);
  return text.endsWith('infinity') ? text : `${text}+00`;
}

/** The codec of a built-in type. Every value arrives as text. `items` gives the codec of an array's items. */
export function codec(type: ColumnType, items: (element: ColumnType) => Codec): Codec {
  const { family, details } = type;
  if (details.native?.name === 'vector') return { encode: JSON.stringify, decode: (raw: string) => JSON.parse(raw) };
  switch (family) {
    case 'integer':
    case 'bigint':
    case 'date':
    case 'time':
      return { decode: decoders[family] };
    case 'double':
      return details.bits === 32 ? { encode: Math.fround, decode: decoders.real } : { decode: decoders.double };
    case 'decimal':
      return details.scale === undefined ? {} : { decode: decoders.decimal(details.scale) };
    case 'varchar':
    case 'text':
      return details.fixed ? { decode: decoders.unpadded } : {};
    case 'boolean':
      return { decode: decodeBoolean };
    case 'timestamp':
      return { encode: encodeInstant, decode: decoders.timestamp(type) };
    case 'json':
      return { encode: formatJson, decode: decoders.json };
    case 'blob':
      return {
        encode: (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
        decode: decodeBlob,
      };
    case 'array': {
      const { encode, decode } = items(details.element as ColumnType);
      return { encode: (values: unknown[]) => formatArray(each(values, encode)), decode: arrayDecoder(decode) };
    }
    default:
      return {};
  }
}

/** The identifiers of a type and of its array, and how to read it. */
const KNOWN_TYPES: readonly (readonly [number, number, Convert])[] = [
  [16, 1000, decodeBoolean],
  [17, 1001, decodeBlob],
  [20, 1016, decoders.wholeNumber],
  [21, 1005, Number],
  [23, 1007, Number],
  [26, 1028, Number],
  [700, 1021, Number],
  [701, 1022, Number],
  [114, 199, decoders.json],
  [3802, 3807, decoders.json],
  [1114, 1115, parseInstant],
  [1184, 1185, parseInstant],
  [19, 1003, undefined],
  [25, 1009, undefined],
  [1043, 1015, undefined],
  [1082, 1182, undefined],
  [1083, 1183, undefined],
  [1700, 1231, undefined],
  [2950, 2951, undefined],
];

/** Describes a column of a result by the identifier of its type. One that is not known stays text. */
export function describeField({
  name,
  dataTypeID,
}: {
  readonly name: string;
  readonly dataTypeID: number;
}): DriverField {
  const known = KNOWN_TYPES.find(([scalar, array]) => scalar === dataTypeID || array === dataTypeID);
  return { name, decode: known?.[1] === dataTypeID ? arrayDecoder(known[2]) : known?.[2] };
}

/** A parameter as the text that the server reads, for a driver that sends nothing else. */
export function parameterText(value: unknown): string | null {
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`;
  return value === null ? null : String(value);
}
