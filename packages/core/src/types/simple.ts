import { SchemaError } from '../errors.js';
import { ColumnType, type TypeDetails, unfit, wrongKind } from './column-type.js';
import { asBytes } from './realms.js';

export const booleanType: ColumnType<boolean> = new ColumnType('boolean', 'boolean', {
  normalize: (value, subject) => (typeof value === 'boolean' ? value : wrongKind(subject, 'a boolean', value)),
});

export function spelledBooleanType(spelling: TypeDetails['spelling']): ColumnType<boolean> {
  const isSpelling = (value: unknown): boolean => typeof value === 'string' || Number.isInteger(value);
  const isPair = Array.isArray(spelling) && spelling.length === 2 && spelling[0] !== spelling[1];
  if (spelling === undefined || (isPair && spelling.every(isSpelling))) return booleanType.refine({ spelling });
  throw new SchemaError("The storage of boolean() is what stands for true and for false, as in ['t', 'f'].");
}

/** The most bytes in each of MySQL's sizes of text and blob. */
export const BYTES_BY_SIZE = { tiny: 2 ** 8 - 1, normal: 2 ** 16 - 1, medium: 2 ** 24 - 1, long: 2 ** 32 - 1 } as const;

export const blobType: ColumnType<Uint8Array> = new ColumnType<Uint8Array>('blob', 'blob', {
  normalize: (value, subject) => asBytes(value) ?? wrongKind(subject, 'a Uint8Array', value),
  equals: (a, b) => Buffer.compare(a, b) === 0,
  copy: (value) => new Uint8Array(value),
});

export function blobTypeFor({ length, fixed, size }: TypeDetails): ColumnType<Uint8Array> {
  const hasLength = length !== undefined;
  if (hasLength ? !Number.isInteger(length) || length < 1 || size !== undefined : fixed)
    throw new SchemaError('blob() takes either a size, or a length of 1 or more, which may be fixed.');
  const most = length ?? BYTES_BY_SIZE[size ?? 'long'];
  const normalize = (value: unknown, subject: string): Uint8Array => {
    const bytes = blobType.check(value, subject)!;
    // MySQL would pad a short value with zeros.
    if (fixed ? bytes.length === most : bytes.length <= most) return bytes;
    return unfit(subject, `holds ${fixed ? 'exactly' : 'at most'} ${most} bytes, and the value has ${bytes.length}`);
  };
  return blobType.refine({ length, fixed: hasLength ? fixed === true : undefined, size }, { normalize });
}

/** The type of raw SQL, and of a NULL that nothing else describes. */
export const unknownType: ColumnType = new ColumnType('unknown', 'unknown', { normalize: (value) => value });
