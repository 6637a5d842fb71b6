// A migration file takes its type from here when the project does not depend on `@athanor/migrate` itself.
export type { Migration } from '@athanor/migrate';
export { type Config, defineConfig, type EntitySource } from './config.js';
export { runCli } from './program.js';
export type { Terminal } from './terminal.js';
