import { AthanorError, type ColumnType, formatJson, parseJson } from '@athanor/orm';

/** What a file holds: JSON values by column name. */
export type Document = Record<string, unknown>;

export function toJson(type: ColumnType, value: unknown): unknown {
  const { custom, element } = type.details;
  if (value === null || type.family === 'json') return value;
  if (custom) return toJson(custom.base, custom.encode(value));
  if (element) return (value as unknown[]).map((item) => toJson(element, item));
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  return typeof value === 'bigint' ? String(value) : value;
}

export function fromJson(type: ColumnType, value: unknown): unknown {
  const { custom, element } = type.details;
  if (value === null) return null;
  if (custom) return custom.decode(fromJson(custom.base, value));
  if (element) return (value as unknown[]).map((item) => fromJson(element, item));
  if (type.family === 'timestamp') return new Date(value as string);
  if (type.family === 'blob') return new Uint8Array(Buffer.from(value as string, 'base64'));
  return type.family === 'bigint' ? BigInt(value as string) : value;
}

/** One line, so that the files of a folder can be read in a row as JSON Lines. */
export function formatDocument(document: Document): string {
  return `${formatJson(document)}\n`;
}

export function parseDocument(text: string, path: string): Document {
  let cause: unknown;
  try {
    const document: unknown = parseJson(text);
    if (typeof document === 'object' && document !== null && !Array.isArray(document)) return document as Document;
  } catch (error) {
    cause = error;
  }
  throw new AthanorError('FILE_CORRUPT', `The file ${path} does not hold a JSON object. Repair or remove it.`, {
    cause,
  });
}
