export { type OtelOptions, otel, traceEngine } from './otel.js';
