// A package's `exports` is the one list of its entry points. Builds, aliases and the root package all follow from it.

/** A package's entry points: the subpath and the specifier that import each, and its built ES module. */
export function entryPointsOf({ name, exports = {} }) {
  return Object.entries(typeof exports === 'string' ? { '.': exports } : exports)
    .filter(([subpath]) => subpath !== './package.json')
    .map(([subpath, target]) => ({ subpath, specifier: name + subpath.slice(1), file: target.default ?? target }));
}

/** The source file that a built ES module comes from. */
export const sourceOf = (file) => file.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts');

/** The CommonJS twin of a built ES module. */
export const commonJsOf = (file) => file.replace(/\.js$/, '.cjs');

/**
 * Who gets which file. A program that mixes `import` and `require` must get one copy, so the CommonJS twin is only
 * for those that cannot require an ES module, such as Jest. Node asks for `module-sync`, and bundlers for `module`.
 */
export const conditionsFor = (file) => ({
  'module-sync': file,
  module: file,
  bun: file,
  require: commonJsOf(file),
  default: file,
});
