import { createHash } from 'node:crypto';
import { type Mapper, physicalName, type TableTranslation } from '@athanor/orm';
import { toJson } from './document.js';

// These names are a stored format: later releases must find the files that this one writes.

const MAX_NAME = 120;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** An object's file, relative to the directory. */
export const FILE_PATH = /^[\w%~-][\w%~.-]*\/[\w%~,-]+\.json$/;

const percent = (character: string): string =>
  Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');

/** Capitals are escaped too, so that names stay apart where the file system ignores case or normalizes. */
function escapePart(text: string): string {
  if (text === '') return '%';
  return WINDOWS_DEVICE.test(text) ? text.replace(/^./, percent) : text.replace(/[^a-z0-9_-]/gu, percent);
}

function fitted(name: string): string {
  return name.length <= MAX_NAME ? name : `${name.slice(0, 55)}~${createHash('sha256').update(name).digest('hex')}`;
}

/** The folder of a class, which is named after its table as the session's tenant sees it. */
export function folderOf(mapper: Mapper, translation: TableTranslation | undefined): string {
  const { schema, name } = physicalName(mapper.space.table, translation);
  return fitted((schema === undefined ? [name] : [schema, name]).map(escapePart).join('.'));
}

/** The name of the file for a primary key, given in order. */
export function fileNameOf({ primaryKey }: Mapper, key: readonly unknown[]): string {
  const parts = primaryKey.map(({ type }, index) => toJson(type, key[index]));
  return `${fitted(parts.map((part) => escapePart(typeof part === 'string' ? part : JSON.stringify(part))).join())}.json`;
}
