import { createEngine } from '@athanor/core';
import { mysqlPlugin } from '@athanor/mysql';
import { postgresPlugin } from '@athanor/postgres';
import { sqlitePlugin } from '@athanor/sqlite';
import { onTestFinished } from 'vitest';

/** An engine on any of the three databases, closed when the test ends. */
export function openEngine(url: string, ...plugins) {
  const engine = createEngine({ url, plugins: [sqlitePlugin(), postgresPlugin(), mysqlPlugin(), ...plugins] });
  onTestFinished(() => engine.close());
  return engine;
}
