import { SchemaError } from '../errors.js';
import { ColumnType, type TypeDetails, unfit, wrongKind } from './column-type.js';
import { BYTES_BY_SIZE } from './simple.js';

export function isStorable(text: string): boolean {
  return text.isWellFormed() && !text.includes('\0');
}

export function checkText(value: unknown, subject: string): string {
  if (typeof value !== 'string') wrongKind(subject, 'a string', value);
  if (!isStorable(value)) unfit(subject, 'cannot hold a NUL character or a lone surrogate. Use a blob for bytes');
  return value;
}

export const textType: ColumnType<string> = new ColumnType('text', 'text', { normalize: checkText });

export function textTypeFor(size: TypeDetails['size']): ColumnType<string> {
  const most = BYTES_BY_SIZE[size ?? 'long'];
  const normalize = (value: unknown, subject: string): string => {
    const text = checkText(value, subject);
    // In a character set of single bytes, that many characters fit. The database refuses what else is too long.
    return text.length <= most ? text : unfit(subject, `holds at most ${most} bytes, and the value is longer`);
  };
  return textType.refine({ size }, { normalize });
}

/** A `char` has no spaces at its end: PostgreSQL adds them, MySQL takes them off, and neither compares them. */
export function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

const unpaddedTextType = textType.refine(
  { fixed: true },
  { compared: undefined, normalize: (value, subject) => withoutPadding(checkText(value, subject)) },
);

export function varcharType(length: number, fixed?: boolean): ColumnType<string> {
  if (!Number.isInteger(length) || length < 1) {
    throw new SchemaError('varchar() needs a length of 1 or more. Use text() for no limit.');
  }
  const compared = fixed ? unpaddedTextType : textType;
  const normalize = (value: unknown, subject: string): string => {
    const text = fixed ? withoutPadding(checkText(value, subject)) : checkText(value, subject);
    if (text.length > length && (text.length > 2 * length || [...text].length > length)) {
      unfit(subject, `holds at most ${length} characters, and the value is longer`);
    }
    return text;
  };
  return new ColumnType('varchar', `varchar(${length})`, { normalize, compared }, { length }).refine({ fixed });
}

const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export const uuidType: ColumnType<string> = new ColumnType('uuid', 'uuid', {
  normalize(value, subject): string {
    if (typeof value !== 'string') wrongKind(subject, 'a UUID as a string', value);
    if (!UUID.test(value)) unfit(subject, 'takes a UUID of 8-4-4-4-12 hexadecimal digits');
    return value.toLowerCase();
  },
});

export function enumType<V extends string>(values: readonly V[], nativeName: string | undefined): ColumnType<V> {
  const members = new Set<unknown>(Array.isArray(values) ? values : []);
  if (members.size === 0 || members.size !== values.length) {
    throw new SchemaError('enumOf() needs an array of one or more different strings.');
  }
  for (const value of values) checkText(value, 'enumOf()');
  const expected = `one of ${values.map((value) => `'${value}'`).join(', ')}`;
  const normalize = (value: unknown, subject: string): V => {
    if (typeof value !== 'string') wrongKind(subject, expected, value);
    if (!members.has(value)) unfit(subject, `takes ${expected}`);
    return value as V;
  };
  const key = `enum(${JSON.stringify([nativeName, values])})`;
  return new ColumnType('enum', key, { normalize }, { values: [...values], ...(nativeName && { nativeName }) });
}

/** Whether a type's values are free text in the database. */
export function isTextual({ family }: ColumnType): boolean {
  return family === 'text' || family === 'varchar';
}
