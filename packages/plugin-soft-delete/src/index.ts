export { type SoftDeleteOptions, type SoftDeletePlugin, softDelete } from './soft-delete.js';
