import { fileURLToPath } from 'node:url';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url)).replaceAll('\\', '/');

/** Compiled ahead, so that `cold` pays for no loader. Each lane is an entry of its own. */
export default {
  entry: ['run.ts', 'harness/child.ts', '{contenders,peers}/**/*.lane.ts'].map((file) => path(`src/${file}`)),
  outDir: path('dist'),
  tsconfig: path('tsconfig.json'),
  format: 'esm',
  target: 'es2022',
  clean: true,
  silent: true,
  removeNodeProtocol: false,
  external: [/^(?![./]|[A-Za-z]:)/], // every package
};
