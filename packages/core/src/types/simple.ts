import { ColumnType, wrongKind } from './column-type.js';
import { asBytes } from './realms.js';

export const booleanType: ColumnType<boolean> = new ColumnType('boolean', 'boolean', {
  normalize: (value, subject) => (typeof value === 'boolean' ? value : wrongKind(subject, 'a boolean', value)),
});

export const blobType: ColumnType<Uint8Array> = new ColumnType<Uint8Array>('blob', 'blob', {
  normalize: (value, subject) => asBytes(value) ?? wrongKind(subject, 'a Uint8Array', value),
  equals: (a, b) => Buffer.compare(a, b) === 0,
  copy: (value) => new Uint8Array(value),
});

/** The type of raw SQL, and of a NULL that nothing else describes. */
export const unknownType: ColumnType = new ColumnType('unknown', 'unknown', { normalize: (value) => value });
