export { type FilesOptions, type FilesPlugin, files } from './files.js';
export type { Recovery, RecoveryOptions } from './journal.js';
