export type { DialectCheck, DialectContext } from './dialect/check.js';
export { assertRoundTrip } from './dialect/checks/values.js';
export { dialectChecks, dialectSuite, runDialectCheck, type TestRunner } from './dialect/suite.js';
