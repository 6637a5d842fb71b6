import { constants } from 'node:fs';
import { lstat, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { AthanorError } from '@athanor/orm';

/** Resolves to undefined where the work fails with that code. */
export async function unless<Result>(code: string, work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === code) return undefined;
    throw error;
  }
}

/** Runs work on the disk, and gives a failure of the system a code of Athanor's. */
export async function onDisk<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    // Under Jest, Node's own errors are of another realm, and so no instances of Error.
    if (cause instanceof AthanorError || !('syscall' in Object(cause))) throw cause;
    const message = `The file store failed: ${(cause as Error).message}. Check the directory, its permissions and its free space.`;
    throw new AthanorError('FILE_STORE_FAILED', message, { cause });
  }
}

/** Whether the path exists. It throws if something else is there, above all a link, which could lead anywhere. */
export async function exists(path: string, as: 'file' | 'folder'): Promise<boolean> {
  const stats = await unless('ENOENT', lstat(path));
  if (!stats || (as === 'file' ? stats.isFile() : stats.isDirectory())) return stats !== undefined;
  throw new AthanorError(
    'FILE_NOT_REGULAR',
    `${path} is not an ordinary ${as}, and links are not followed. Remove it.`,
  );
}

/** The text of a file in one of the store's folders, or undefined if there is none. */
export async function readText(path: string): Promise<string | undefined> {
  if (!(await exists(dirname(path), 'folder')) || !(await exists(path, 'file'))) return undefined;
  await using file = await unless('ENOENT', open(path, constants.O_RDONLY | constants.O_NOFOLLOW));
  return await file?.readFile('utf8');
}

/** Writes a new file through to the disk. */
export async function writeText(path: string, text: string): Promise<void> {
  await using file = await open(path, 'wx');
  await file.writeFile(text);
  await file.sync();
}

/** Makes the creations, renames and removals in a folder survive a loss of power. */
export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder.
  if (process.platform === 'win32') return;
  await using folder = await open(path, 'r');
  await folder.sync();
}
