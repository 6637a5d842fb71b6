import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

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

/** A package's entry points: the specifier that imports each, and its built file. */
export function entryPointsOf({ name, exports = {} }) {
  return Object.entries(typeof exports === 'string' ? { '.': exports } : exports)
    .filter(([subpath]) => subpath !== './package.json')
    .map(([subpath, target]) => ({ specifier: name + subpath.slice(1), file: target.default ?? target }));
}

/** The source file that an entry point's built file comes from. */
export const sourceOf = (file) => file.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts');
