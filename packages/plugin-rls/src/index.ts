export { type RowLevelSecurityOptions, rowLevelSecurity, type SessionSettings } from './row-level-security.js';
