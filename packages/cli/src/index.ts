export type { Migration } from '@athanor/migrate';
export { type Config, defineConfig, type EntitySource } from './config.js';
export type { Terminal } from './output.js';
export { runCli } from './program.js';
