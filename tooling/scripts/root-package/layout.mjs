import { posix } from 'node:path';
import { entryPointsOf, membersOf } from '../manifests.mjs';

/** The packages that the root package holds. */
export const gatheredPackages = (root) => membersOf(root, 'packages').filter(({ manifest }) => !manifest.private);

/** Where a built file of a package lies in the root package. */
export function gatheredPath({ name, manifest }, file) {
  const inside = posix.relative('dist', file);
  if (inside.startsWith('..')) throw new Error(`${manifest.name} names ${file}, but only dist/ is gathered.`);
  return `./dist/${name}/${inside}`;
}

/** Each entry point's specifier, and its file in the root package. */
export function gatheredEntryPoints(packages) {
  return new Map(
    packages.flatMap((member) =>
      entryPointsOf(member.manifest).map(({ specifier, file }) => [specifier, gatheredPath(member, file)]),
    ),
  );
}
