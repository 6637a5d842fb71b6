import { type ConnectOptions, connect, type Database, type Dialect, listen, type Session } from '@athanor/orm';
import type { TestRunner } from '../dialect/suite.js';

/** Makes a dialect for one check. It must reach a database with no `tk_` tables. */
export type OpenDialect = () => Dialect | Promise<Dialect>;

/** A check's database, and a session on it. */
export interface Workbench {
  readonly db: Database;
  readonly session: Session;
}

/** Checks by the promise that each one tests. */
export type Checks<Context> = Readonly<Record<string, (context: Context) => Promise<void> | void>>;

/** Runs work on a database with new tables, which are dropped afterwards. */
export async function withTables(
  open: OpenDialect,
  options: ConnectOptions,
  work: (bench: Workbench) => Promise<void> | void,
): Promise<void> {
  await using db = connect({ ...options, dialect: await open() });
  try {
    await db.createAll();
    await using session = db.session();
    await work({ db, session });
  } finally {
    await db.dropAll();
  }
}

export function declareChecks<Context>(
  { describe, it }: TestRunner,
  title: string,
  checks: Checks<Context>,
  run: (check: Checks<Context>[string]) => Promise<void>,
): void {
  describe(title, () => {
    for (const [name, check] of Object.entries(checks)) it(name, () => run(check));
  });
}

/** The first word of each insert, update and delete that is sent while `work` runs. */
export async function writesDuring(db: Database, work: () => Promise<unknown>): Promise<string[]> {
  const verbs: string[] = [];
  const stop = listen(db, 'statement', ({ sql }) =>
    verbs.push(...(/^(?:insert|update|delete)/.exec(sql.toLowerCase()) ?? [])),
  );
  await work().finally(stop);
  return verbs;
}

/** Runs work in a savepoint that is then rolled back. */
export async function undone(session: Session, work: () => Promise<void>): Promise<void> {
  const undo = Symbol('undo');
  await session
    .savepoint(() => work().then(() => Promise.reject(undo)))
    .catch((error) => {
      if (error !== undo) throw error;
    });
}
