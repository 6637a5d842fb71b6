import { AthanorError } from '@athanor/events';

const CLAIMS = Symbol.for('athanor.packages');

/**
 * Returns a check that throws if another copy of the package has been used in this process. It is for a plugin that
 * cannot live beside a copy of itself. Such a plugin fails under hot reload, so Athanor's own packages do not use it.
 */
export function singleCopyCheck(packageName: string): () => void {
  let claimed = false;
  return () => {
    if (claimed) return;
    const holder = globalThis as { [CLAIMS]?: Set<string> };
    holder[CLAIMS] ??= new Set();
    if (holder[CLAIMS].has(packageName)) {
      throw new AthanorError(
        'DUPLICATE_PACKAGE',
        `Two copies of ${packageName} are loaded in this process. Find them with \`npm ls ${packageName}\` and ` +
          'dedupe them, and do not mix the "athanor" package with the "@athanor/…" ones.',
      );
    }
    holder[CLAIMS].add(packageName);
    claimed = true;
  };
}
