import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryPointsOf, entrySources, membersOf } from '../manifests.mjs';
import { rootFields } from '../root-package/manifest.mjs';
import { resolutionFields } from './resolution-fields.mjs';

const read = (root, path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

function compilerOptions(root) {
  const paths = {
    '@athanor/test-databases': ['./tooling/test-databases/src/index.ts'],
    ...Object.fromEntries(entrySources(root).map(([specifier, source]) => [specifier, [source]])),
  };
  return { ...read(root, 'tsconfig.json').compilerOptions, paths };
}

/** Each file that has fields which follow from the packages' manifests, with those fields. */
function derivedFiles(root) {
  return [
    ...membersOf(root, 'packages').map(({ folder, manifest }) => ({
      path: `${folder}/package.json`,
      fields: resolutionFields(entryPointsOf(manifest)),
    })),
    { path: 'package.json', fields: rootFields(root) },
    { path: 'tsconfig.json', fields: { compilerOptions: compilerOptions(root) } },
  ];
}

/** One line for each derived field that is out of date. Order counts, since it decides among export conditions. */
export function findDrift(root) {
  const show = (value) => JSON.stringify(value) ?? 'nothing';
  return derivedFiles(root).flatMap(({ path, fields }) => {
    const stored = read(root, path);
    return Object.entries(fields)
      .filter(([key, wanted]) => show(stored[key]) !== show(wanted))
      .map(([key, wanted]) => `In ${path}, "${key}" has ${show(stored[key])}, but must have ${show(wanted)}.`);
  });
}

/** Brings the derived fields up to date, and returns the paths of their files. */
export function writeDerived(root) {
  return derivedFiles(root).map(({ path, fields }) => {
    writeFileSync(join(root, path), `${JSON.stringify({ ...read(root, path), ...fields }, null, 2)}\n`);
    return path;
  });
}
