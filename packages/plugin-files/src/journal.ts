import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { AthanorError, LockTimeoutError } from '@athanor/orm';
import { exists, readText, syncFolder, unless, writeText } from './disk.js';
import { parseDocument } from './document.js';
import { FILE_PATH } from './file-names.js';

/** What `recover` found: nothing to do, a commit that it `completed`, or one that it `discarded`. */
export type Recovery = 'clean' | 'completed' | 'discarded';

/** The options of `recover`. */
export interface RecoveryOptions {
  /** What to do with files that were staged when it is not known whether the database committed. */
  readonly inDoubt?: 'complete' | 'discard';
}

/** The staged text for an entry is in the file named by its index. */
interface Entry {
  readonly path: string;
  readonly action: 'write' | 'delete';
}

// The journal is a stored format: a later release must recover what this one leaves.
const FORMAT = 1;
const PREPARED = 'prepared.json';
const COMMITTED = 'committed.json';

/** The folder `.commit`: the lock on a directory, and the record of the one commit that is under way in it. */
export class Journal {
  readonly #directory: string;
  readonly #folder: string;

  constructor(directory: string) {
    this.#directory = directory;
    this.#folder = join(directory, '.commit');
  }

  async lock(timeout: number): Promise<void> {
    await mkdir(this.#directory, { recursive: true });
    const deadline = performance.now() + timeout;
    const take = async (): Promise<true> => mkdir(this.#folder).then(() => true);
    while (!(await unless('EEXIST', take()))) {
      if (performance.now() >= deadline) {
        throw new LockTimeoutError(
          `Another commit has held ${this.#folder} for ${timeout} ms. If its process has ended or its commit ` +
            "failed, call the plugin's recover().",
        );
      }
      await setTimeout(5);
    }
  }

  /** Stages the new texts by path, where undefined is a delete. */
  async prepare(texts: ReadonlyMap<string, string | undefined>): Promise<void> {
    const entries: Entry[] = [];
    for (const [path, text] of texts) {
      if (text !== undefined) await writeText(join(this.#folder, String(entries.length)), text);
      entries.push({ path, action: text === undefined ? 'delete' : 'write' });
    }
    for (const folder of this.#foldersOf(entries)) if (!(await exists(folder, 'folder'))) await mkdir(folder);
    await this.replace(join(this.#folder, PREPARED), JSON.stringify({ format: FORMAT, entries }));
    await syncFolder(this.#directory);
  }

  /** Gives a file a new text, whole or not at all. */
  async replace(path: string, text: string): Promise<void> {
    const draft = join(this.#folder, 'draft');
    await writeText(draft, text);
    await rename(draft, path);
    await syncFolder(dirname(path));
  }

  /** Moves the staged files into place, and lets go of the lock. After a crash it can be run again. */
  async complete(): Promise<void> {
    await unless('ENOENT', rename(join(this.#folder, PREPARED), join(this.#folder, COMMITTED)));
    await syncFolder(this.#folder);
    const entries = await this.#read(COMMITTED);
    if (!entries) {
      throw new AthanorError(
        'FILE_STORE_FAILED',
        `${this.#folder} was emptied during a commit. Write its objects again.`,
      );
    }
    const folders = this.#foldersOf(entries);
    for (const folder of folders) if (!(await exists(folder, 'folder'))) await mkdir(folder);
    for (const [index, { path, action }] of entries.entries()) {
      const [staged, target] = [join(this.#folder, String(index)), join(this.#directory, path)];
      if (action === 'delete') await rm(target, { force: true });
      else if (await exists(staged, 'file')) await rename(staged, target);
    }
    for (const folder of folders) await syncFolder(folder);
    await this.release();
  }

  /** Drops what is staged, and lets go of the lock. */
  async release(): Promise<void> {
    // The list goes first, so that half of a discarded commit can never be completed.
    await rm(join(this.#folder, PREPARED), { force: true });
    await rm(this.#folder, { recursive: true, force: true });
  }

  async recover({ inDoubt }: RecoveryOptions): Promise<Recovery> {
    if (!(await exists(this.#folder, 'folder'))) return 'clean';
    const doubtful = await this.#read(PREPARED);
    if (doubtful && inDoubt !== 'complete' && inDoubt !== 'discard') {
      const paths = doubtful.slice(0, 5).map(({ path }) => path);
      throw new AthanorError(
        'FILES_IN_DOUBT',
        `A process ended while committing ${doubtful.length} file(s), among them ${paths.join(', ')}. See whether ` +
          "the database has that transaction's rows, then call recover() with inDoubt: 'complete' or 'discard'.",
      );
    }
    const committed = doubtful ? inDoubt === 'complete' : await exists(join(this.#folder, COMMITTED), 'file');
    await (committed ? this.complete() : this.release());
    return committed ? 'completed' : 'discarded';
  }

  #foldersOf(entries: readonly Entry[]): Set<string> {
    return new Set(entries.map(({ path }) => join(this.#directory, dirname(path))));
  }

  async #read(name: string): Promise<readonly Entry[] | undefined> {
    const path = join(this.#folder, name);
    const text = await readText(path);
    if (text === undefined) return undefined;
    const { format, entries } = parseDocument(text, path);
    const isEntry = (entry: Entry): boolean =>
      FILE_PATH.test(entry?.path) && ['write', 'delete'].includes(entry.action);
    if (format === FORMAT && Array.isArray(entries) && entries.every(isEntry)) return entries;
    throw new AthanorError(
      'FILE_CORRUPT',
      `${path} is damaged, or was written by a later release. Recover it with the release that wrote it.`,
    );
  }
}
