/** How every package is built: one ES module with its declarations. */
export const preset = {
  entry: ['src/index.ts'],
  format: 'esm',
  target: 'es2022',
  dts: true,
  clean: true,
  // Without its prefix, a module such as `node:sqlite` cannot be found.
  removeNodeProtocol: false,
};
