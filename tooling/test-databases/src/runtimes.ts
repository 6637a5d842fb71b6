import { spawnSync } from 'node:child_process';
import { findBinary } from './server-process.js';

const PROBES = {
  node: "process.exit(require('node:sqlite').DatabaseSync.prototype.aggregate ? 0 : 1)",
  bun: "new (require('bun:sqlite').Database)(':memory:')",
};

/** The program of a runtime that has its own SQLite, if one is installed. */
export function findRuntime(name: keyof typeof PROBES): string | undefined {
  const program = findBinary(name);
  if (program && spawnSync(program, ['--eval', PROBES[name]]).status === 0) return program;
  if (process.env.ATHANOR_TEST_REQUIRE_ALL)
    throw new Error(`ATHANOR_TEST_REQUIRE_ALL forbids skipping ${name}:sqlite.`);
  return undefined;
}
