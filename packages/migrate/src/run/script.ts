import { alterationOf, createEngine, type Engine, type Executor, sql } from '@athanor/core';
import { isGuard, isRebuild, type MigrationDirection, type MigrationStep, type NamedMigration } from '../migration.js';
import { stepsOf } from './apply.js';
import { describeStep, rebuildStatements } from './steps.js';

/** The SQL of one migration. Guards and functions appear as comments. */
export interface MigrationScript {
  readonly name: string;
  /** In order, with any `begin` and `commit`. No semicolon is added to them. */
  readonly statements: readonly string[];
}

async function statementsOf(step: MigrationStep, engine: Engine, rehearsal: Executor | undefined): Promise<string[]> {
  if (typeof step === 'function') return ['-- A function runs here. Its statements are not known in advance.'];
  if (isGuard(step)) return [`-- ${describeStep(step)}`];
  const statements = typeof step === 'string' ? [step] : await rebuildStatements(rehearsal ?? engine, step);
  // Only the schema matters, and any other statement could reach outside of the copy.
  for (const statement of statements)
    if (/^\s*(create|alter|drop)/i.test(statement)) await rehearsal?.run(sql.raw(statement));
  return statements;
}

/** The SQL that migrations would send. A rebuild depends on those before it, so they are played on a copy of the schema. */
export async function scriptsOf(
  engine: Engine,
  migrations: readonly NamedMigration[],
  direction: MigrationDirection,
): Promise<MigrationScript[]> {
  const { rehearsal, session } = alterationOf(engine.dialect);
  const all = await Promise.all(migrations.map((migration) => stepsOf(migration, direction)));
  const rebuilds = all.flat().some(isRebuild);
  const copy = rebuilds ? await rehearsal?.(engine) : undefined;
  const scratch = copy && createEngine({ dialect: copy.dialect });
  try {
    for (const statement of [...(session?.before ?? []), ...(copy?.statements ?? [])])
      await scratch?.run(sql.raw(statement));
    const scripts: MigrationScript[] = [];
    for (const [i, { name, load }] of migrations.entries()) {
      const statements: string[] = [];
      for (const step of all[i]!) statements.push(...(await statementsOf(step, engine, scratch)));
      const atomic = engine.dialect.capabilities.transactionalDdl && (await load()).transaction !== false;
      const body = atomic ? [...engine.dialect.syntax.begin({}), ...statements, 'commit'] : statements;
      scripts.push({ name, statements: [...(session?.before ?? []), ...body, ...(session?.after ?? [])] });
    }
    return scripts;
  } finally {
    await scratch?.close();
  }
}
