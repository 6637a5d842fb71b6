import { relative, resolve } from 'node:path';
import { createMigrator, type MigrationProgress, type MigrationStatus, type Migrator } from '@athanor/migrate';
import { specifiersFor } from '../project/packages.js';
import { type GlobalOptions, type IfAbsent, Project } from '../project/project.js';
import type { Context } from './context.js';
import { ask, parseRename } from './renames.js';

/** The options of all the `migrate` commands. */
interface MigrateOptions extends GlobalOptions {
  readonly name?: string;
  readonly state?: string;
  readonly migrations?: string;
  readonly rename?: readonly string[];
  readonly drop?: readonly string[];
  readonly keep?: readonly string[];
  readonly allowDataLoss?: boolean;
  readonly empty?: boolean;
  readonly to?: string;
  readonly steps?: number;
  readonly all?: boolean;
  readonly down?: boolean;
  readonly resume?: boolean;
  readonly outOfOrder?: boolean;
  readonly lockTimeout?: number;
}

function progressLine(progress: MigrationProgress): string {
  if (progress.kind === 'waiting') return 'Waiting for another runner to finish';
  if (progress.kind === 'start') return `${progress.direction === 'up' ? 'Applying' : 'Reverting'} ${progress.name}`;
  if (progress.kind === 'done') return `  done in ${progress.duration} ms`;
  const { step, steps, text } = progress;
  return `  ${step}/${steps} ${text.length > 90 ? `${text.slice(0, 89)}…` : text}`;
}

async function withMigrator(
  options: MigrateOptions,
  { terminal, output }: Context,
  needs: { readonly entities?: boolean; readonly ifAbsent: IfAbsent },
  work: (migrator: Migrator, folder: string) => Promise<number>,
): Promise<number> {
  const project = await Project.open(options, terminal, output);
  const { migrations = 'migrations', historyTable, keep = [] } = project.config;
  const folder =
    options.migrations === undefined
      ? resolve(project.folder, migrations)
      : resolve(terminal.cwd(), options.migrations);
  return project.withDatabase(needs, (db) => {
    const onProgress = (progress: MigrationProgress): void => output.progress(progressLine(progress));
    const settings = {
      migrations: folder,
      historyTable,
      keep: [...keep, ...(options.keep ?? [])],
      lockTimeout: options.lockTimeout,
    };
    return work(createMigrator(db, { ...settings, load: project.load, onProgress }), folder);
  });
}

const noteLines = (notes: readonly string[]): string[] => notes.map((note) => `Note: ${note}`);

const leftAloneLines = (names: readonly string[]): string[] =>
  names.length > 0 ? [`Not described by the entities, and left alone: ${names.join(', ')}`] : [];

export function generate(options: MigrateOptions, context: Context): Promise<number> {
  const { terminal, output } = context;
  const { name, drop, allowDataLoss, empty } = options;
  const rename = Object.fromEntries((options.rename ?? []).map(parseRename));
  const interactive = terminal.stdin.isTTY && terminal.stderr.isTTY && !output.json;
  return withMigrator(options, context, { entities: !empty, ifAbsent: 'takeAsEmpty' }, async (migrator, folder) => {
    if (!empty) output.progress('Comparing the entities with the database');
    const written = await migrator.generate({
      name,
      drop,
      allowDataLoss,
      empty,
      rename,
      importFrom: specifiersFor(folder).migrate,
      ask: interactive ? (question) => ask(question, context) : undefined,
    });
    if (!written)
      output.result({ migration: null }, ['The database is as the entities describe it. Nothing was written.']);
    else {
      output.result({ migration: written }, [
        ...written.changes.map(
          ({ summary, needsConsent }) => `  ${needsConsent ? output.paint('yellow', summary) : summary}`,
        ),
        ...noteLines([...written.warnings, ...written.notes]),
        ...leftAloneLines(written.leftAlone),
        `Wrote ${relative(terminal.cwd(), written.path)}. Review it, then run: athanor migrate up`,
      ]);
    }
    return 0;
  });
}

export function up(options: MigrateOptions, context: Context): Promise<number> {
  return withMigrator(options, context, { ifAbsent: 'create' }, async (migrator) => {
    const applied = await migrator.up({ to: options.to, resume: options.resume, outOfOrder: options.outOfOrder });
    context.output.result(
      { applied },
      applied.length > 0 ? applied.map((name) => `Applied ${name}`) : ['Nothing to apply.'],
    );
    return 0;
  });
}

export function down(options: MigrateOptions, context: Context): Promise<number> {
  return withMigrator(options, context, { ifAbsent: 'takeAsEmpty' }, async (migrator) => {
    const reverted = await migrator.down({
      to: options.to,
      steps: options.all ? 'all' : options.steps,
      resume: options.resume,
    });
    context.output.result(
      { reverted },
      reverted.length > 0 ? reverted.map((name) => `Reverted ${name}`) : ['Nothing to revert.'],
    );
    return 0;
  });
}

function statusLine({ name, state, appliedAt, stepsDone }: MigrationStatus, { output }: Context): string {
  const colour = state === 'applied' ? 'green' : state === 'pending' ? 'yellow' : 'red';
  const detail = stepsDone === undefined ? appliedAt?.toISOString() : `stopped after step ${stepsDone}`;
  return `${output.paint(colour, state.padEnd(9))} ${name}${detail ? `  ${detail}` : ''}`;
}

export function status(options: MigrateOptions, context: Context): Promise<number> {
  return withMigrator(options, context, { ifAbsent: 'takeAsEmpty' }, async (migrator) => {
    const migrations = await migrator.status();
    context.output.result(
      { migrations },
      migrations.length > 0 ? migrations.map((item) => statusLine(item, context)) : ['There are no migrations.'],
    );
    return migrations.every(({ state }) => state === 'applied' || state === 'pending') ? 0 : 1;
  });
}

export function check(options: MigrateOptions, context: Context): Promise<number> {
  return withMigrator(options, context, { entities: true, ifAbsent: 'takeAsEmpty' }, async (migrator) => {
    context.output.progress('Comparing the entities with the database');
    const result = await migrator.check();
    const { ok, changes, unsettled, leftAlone, notes } = result;
    context.output.result(result, [
      ...unsettled.map((item) => statusLine(item, context)),
      ...(changes.length > 0
        ? ['The database needs these changes to match the entities:', ...changes.map(({ summary }) => `  ${summary}`)]
        : []),
      ...noteLines(notes),
      ...leftAloneLines(leftAlone),
      ...(ok ? [context.output.paint('green', 'No differences.')] : []),
    ]);
    return ok ? 0 : 1;
  });
}

export function sql(options: MigrateOptions, context: Context): Promise<number> {
  return withMigrator(options, context, { ifAbsent: 'takeAsEmpty' }, async (migrator) => {
    const migrations = await migrator.sql({
      direction: options.down ? 'down' : 'up',
      to: options.to,
      steps: options.all ? 'all' : options.steps,
    });
    const ended = (statement: string): string => (/^--[^\n]*$|;\s*$/.test(statement) ? statement : `${statement};`);
    const lines = migrations.flatMap(({ name, statements }) => [`-- ${name}`, ...statements.map(ended)]);
    context.output.result({ migrations }, lines.length > 0 ? lines : ['-- Nothing to run.']);
    return 0;
  });
}

export function mark(options: MigrateOptions, context: Context): Promise<number> {
  const { name = '', state } = options;
  return withMigrator(options, context, { ifAbsent: 'create' }, async (migrator) => {
    await migrator.mark(name, state as 'applied' | 'pending');
    context.output.result({ name, state }, [`Marked ${name} as ${state}. None of its steps were run.`]);
    return 0;
  });
}
