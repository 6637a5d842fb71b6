import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { entryPointsOf, sourceOf } from './entry-points.mjs';

/** A minifier renames classes, and an error takes its name from its class. So each is given its name as text. */
const keepErrorNames = {
  name: 'keep-error-names',
  renderChunk: (code) => ({
    code: code.replace(/^var (\w+Error) = class (?:\w+ )?extends \w+ \{$/gm, '$&\n  static name = "$1";'),
  }),
};

const shared = {
  target: 'es2022',
  // Entry points share their classes through chunks.
  splitting: true,
  // Without its prefix, a module such as `node:sqlite` cannot be found.
  removeNodeProtocol: false,
  plugins: [keepErrorNames],
};

/** A second set of declarations would be a second set of classes to the compiler, so CommonJS points at the first. */
function declareCommonJs(file) {
  const lines = [
    '// @ts-ignore With "module": "node16" this counts as a require() of an ES module, though only types are read.',
    `export * from './${basename(file)}';`,
  ];
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file.replace(/\.js$/, '.d.cts'), `${lines.join('\n')}\n`);
}

const entriesFor = (files) =>
  Object.fromEntries(files.map((file) => [file.slice('./dist/'.length, -3), sourceOf(file)]));

/** How the package in the working folder is built: each entry point in both module formats, and each command. */
export function preset({ dts = true }) {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  const files = entryPointsOf(manifest).map(({ file }) => file);
  const commands = Object.values(manifest.bin ?? {});
  rmSync('dist', { recursive: true, force: true });
  return [
    {
      ...shared,
      format: 'esm',
      entry: entriesFor([...files, ...commands]),
      // `npm test` checks the types of all packages at once, which is far quicker than each by itself.
      dts: dts && { entry: entriesFor(files), compilerOptions: { noCheck: true } },
    },
    {
      ...shared,
      format: 'cjs',
      entry: entriesFor(files),
      // Has Rollup convert the chunks. tsup's other way also rewrites class fields.
      treeshake: true,
      onSuccess: async () => files.forEach(declareCommonJs),
    },
  ];
}

/** How an application is built: one ES module. */
export const application = { ...shared, format: 'esm', entry: ['src/index.ts'], clean: true };
