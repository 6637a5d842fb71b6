import { type Holder, Mutex } from '@athanor/core';
import type { SqliteCursor } from './cursor.js';
import type { SqliteHandle } from './handle.js';

/**
 * What all the connections of this process to one database share. They wait for each other here, since SQLite's own
 * wait would block the event loop, and with it the very transaction that is waited for.
 */
export interface SharedFile {
  readonly turns: Mutex;
  readonly cursors: Set<SqliteCursor>;
  holder: Holder | undefined;
  leave(): void;
}

const files = new Map<string, { readonly file: SharedFile; users: number }>();
const inMemory = new WeakMap<SqliteHandle, SharedFile>();

function newFile(leave: () => void): SharedFile {
  return { turns: new Mutex(), cursors: new Set(), holder: undefined, leave };
}

export function joinFile(handle: SqliteHandle): SharedFile {
  if (handle.memory) {
    const file = inMemory.get(handle) ?? newFile(() => {});
    inMemory.set(handle, file);
    return file;
  }
  // An import of node:fs would load its streams too, which slows every start.
  const path = process.getBuiltinModule('node:fs').realpathSync(handle.name);
  const entry = files.get(path) ?? {
    users: 0,
    file: newFile((): void => {
      if (--entry.users === 0) files.delete(path);
    }),
  };
  entry.users++;
  files.set(path, entry);
  return entry.file;
}
