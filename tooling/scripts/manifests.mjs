import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryPointsOf, sourceOf } from '../presets/entry-points.mjs';

export { entryPointsOf, sourceOf };

export const SCOPE = '@athanor/';

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export function writeManifest(folder, manifest) {
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** The members of `packages` or `apps`. `folder` is relative to the root. */
export function membersOf(root, group) {
  return (existsSync(join(root, group)) ? readdirSync(join(root, group)).sort() : [])
    .map((name) => ({ name, folder: `${group}/${name}` }))
    .filter(({ folder }) => existsSync(join(root, folder, 'package.json')))
    .map((member) => ({ ...member, manifest: readManifest(join(root, member.folder)) }));
}

/** The source file of each package's entry points, relative to the root, by specifier. */
export function entrySources(root) {
  return membersOf(root, 'packages').flatMap(({ folder, manifest }) =>
    entryPointsOf(manifest).map(({ specifier, file }) => [specifier, `./${folder}/${sourceOf(file)}`]),
  );
}
