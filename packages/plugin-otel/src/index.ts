export type { SqlCommenterOptions, SqlTags } from './comments.js';
export { type OtelOptions, otel, traceEngine } from './otel.js';
