export { sqlite, sqlitePlugin } from './dialect.js';
export type { SqliteOptions } from './driver.js';
export type { SqliteHandle } from './handle.js';
