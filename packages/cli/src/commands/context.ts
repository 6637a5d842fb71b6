import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { AthanorError } from '@athanor/orm';
import { firstLine, type Output } from '../output.js';
import type { Terminal } from '../terminal.js';

/** What every command is given. */
export interface Context {
  readonly terminal: Terminal;
  readonly output: Output;
}

/** Writes a file, and replaces one only if told to. */
export function writeNewFile(path: string, text: string, force: boolean): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new AthanorError('FILE_NOT_WRITTEN', `${path} is a folder. Give the name of a file.`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: force ? 'w' : 'wx' });
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open')
      throw new AthanorError('FILE_EXISTS', `${path} exists, and may hold your edits. Pass --force to replace it.`);

    throw new AthanorError('FILE_NOT_WRITTEN', `Could not write ${path}: ${firstLine(cause)}`, { cause });
  }
}
