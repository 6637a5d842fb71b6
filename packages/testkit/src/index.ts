export { type CollectionSubject, collectionSuite } from './collection/suite.js';
export type { DialectCheck, DialectContext } from './dialect/check.js';
export { assertRoundTrip } from './dialect/checks/values.js';
export { dialectChecks, dialectSuite, runDialectCheck, type TestRunner } from './dialect/suite.js';
export { managerSuite } from './manager/suite.js';
export type { OpenDialect } from './orm/harness.js';
export { type PersisterSubject, persisterSuite } from './persister/suite.js';
