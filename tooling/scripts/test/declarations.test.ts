import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { commonJsOf } from '../../presets/entry-points.mjs';
import { entryPointsOf, membersOf } from '../manifests.mjs';
import { root } from '../pnpm.mjs';

const require = createRequire(import.meta.url);
const entryPoints = membersOf(root, 'packages').flatMap(({ folder, manifest }) =>
  entryPointsOf(manifest)
    .filter(({ subpath }) => !subpath.endsWith('/internal'))
    .map(({ specifier, file }) => [specifier, join(root, folder, file)]),
);
const declarationsOf = (file: string) => file.replace(/\.js$/, '.d.ts');

describe('the built packages', () => {
  const program = ts.createProgram(
    entryPoints.map(([, file]) => declarationsOf(file)),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();

  it.each(entryPoints)('declare as values just what %s has at run time, in both formats', (_, file) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(file)));
    const declared = checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map(({ name }) => name);
    expect(Object.keys(require(file)).sort()).toEqual(declared.sort());
    expect(Object.keys(require(commonJsOf(file))).sort()).toEqual(declared);
  });

  // The compiler passes over the augmentation of a module that nothing imports.
  it.each(entryPoints)('import each module that %s augments', (_, file) => {
    const text = readFileSync(declarationsOf(file), 'utf8');
    const augmented = Array.from(text.matchAll(/^declare module ('.+')/gm), ([, name]) => name);
    expect(augmented.filter((name) => !new RegExp(`(from|import) ${name}`).test(text))).toEqual([]);
  });

  it.each(entryPoints)('give each error class of %s a name that no minifier changes', (_, file) => {
    const errors = Object.entries(require(file)).filter(([, value]) => value?.prototype instanceof Error);
    // A class's own name is read-only. Only one that was given as text can be written.
    const unnamed = errors.filter(([name, value]) => value.name !== name || !Reflect.set(value, 'name', name));
    expect(unnamed.map(([name]) => name)).toEqual([]);
  });
});
