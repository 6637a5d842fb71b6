export { type AuditOptions, type AuditPlugin, audit } from './audit.js';
export type { AuditAction, AuditChange, AuditTable, AuditValue } from './audit-table.js';
