import assert from 'node:assert/strict';
import { type Capability, type Engine, type Executable, listen, type Table } from '@athanor/core';

/** What a check of the dialect suite works with. */
export interface DialectContext {
  readonly engine: Engine;
  /** Creates tables, which are dropped after the check. */
  // biome-ignore lint/suspicious/noExplicitAny: tables of any columns
  create(...tables: Table<any>[]): Promise<void>;
}

/** One promise that every dialect must keep. */
export interface DialectCheck {
  readonly name: string;
  /** It is skipped for a dialect without this capability. */
  readonly needs?: Capability;
  /** A dialect without this capability must fail the check with an `UnsupportedFeatureError`. */
  readonly orRefuses?: Capability;
  run(context: DialectContext): Promise<void>;
}

/** The first column of a statement's rows. */
export async function firstColumn(engine: Engine, statement: Executable): Promise<unknown[]> {
  return (await engine.execute(statement)).map((row) => Object.values(row as object)[0]);
}

/** Asserts the first column of a statement's rows. */
export async function assertColumn(engine: Engine, statement: Executable, expected: readonly unknown[]): Promise<void> {
  assert.deepEqual(await firstColumn(engine, statement), expected);
}

/** Asserts a statement's rows. */
export async function assertRows<Row>(
  engine: Engine,
  statement: Executable<Row>,
  expected: readonly NoInfer<Row>[],
): Promise<void> {
  assert.deepEqual([...(await engine.execute(statement))], expected);
}

/** The SQL that is sent while `work` runs. */
export async function statementsDuring(engine: Engine, work: () => Promise<unknown>): Promise<string[]> {
  const sent: string[] = [];
  const stop = listen(engine, 'statement', ({ sql }) => sent.push(sql));
  try {
    await work();
  } finally {
    stop();
  }
  return sent;
}

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** A promise, and the function that resolves it. */
export function gate(): [Promise<void>, () => void] {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return [opened, open];
}
