import { conditionsFor } from '../../presets/entry-points.mjs';

const declarationsOf = (file) => file.replace(/\.js$/, '.d.ts');

/**
 * The fields of a package.json by which tools find its entry points. `types` and `typesVersions` are for TypeScript
 * with `"module": "commonjs"`, which does not read `exports`.
 */
export function resolutionFields(entryPoints) {
  const main = entryPoints.find(({ subpath }) => subpath === '.');
  const others = entryPoints
    .filter((entryPoint) => entryPoint !== main)
    .map(({ subpath, file }) => [subpath.slice('./'.length), [declarationsOf(file)]]);
  // The path in `types` is looked up here too, and a wildcard would send it astray.
  if (others.some(([pattern]) => pattern === '*')) others.push(['dist/*', ['./dist/*']]);
  return {
    exports: Object.fromEntries(entryPoints.map(({ subpath, file }) => [subpath, conditionsFor(file)])),
    types: declarationsOf(main.file),
    typesVersions: others.length > 0 ? { '*': Object.fromEntries(others) } : undefined,
  };
}
