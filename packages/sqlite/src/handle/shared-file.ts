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
  /** Whether the holder may write. */
  writing: boolean;
  leave(): void;
}

interface OpenDatabases {
  readonly files: Map<string, { readonly file: SharedFile; users: number }>;
  readonly inMemory: WeakMap<SqliteHandle, SharedFile>;
}

/** Every copy of this module in the process meets the others under this key. Change it when what they share changes. */
const OPEN_DATABASES = Symbol.for('athanor.sqlite.openDatabases.1');

function openDatabases(): OpenDatabases {
  const holder = globalThis as { [OPEN_DATABASES]?: OpenDatabases };
  holder[OPEN_DATABASES] ??= { files: new Map(), inMemory: new WeakMap() };
  return holder[OPEN_DATABASES];
}

function newFile(leave: () => void): SharedFile {
  return { turns: new Mutex(), cursors: new Set(), holder: undefined, writing: false, leave };
}

export function joinFile(handle: SqliteHandle): SharedFile {
  const { files, inMemory } = openDatabases();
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
