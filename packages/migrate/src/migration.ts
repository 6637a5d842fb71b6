import type {
  Engine,
  Executor,
  GuardStep,
  ObjectDescription,
  RebuildStep,
  SchemaStep,
  SqlObject,
  Table,
  TablePlace,
} from '@athanor/core';
import { MigrationError } from './errors.js';

/** The newest format of migration files that this release reads. */
const FILE_FORMAT = 2;

/** One SQL statement, a guard, a rebuild, or a function that is given the migration's connection. */
export type MigrationStep = SchemaStep | ((db: Executor) => unknown);

/** Which way a migration runs. */
export type MigrationDirection = 'up' | 'down';

/** A table that the entities described, with the names of its constraints and indexes. */
export interface DescribedTable extends TablePlace {
  readonly constraints: readonly string[];
  /** What they stated of that which a declaration may leave open, such as `name.comment`. */
  readonly stated?: readonly string[];
}

/** What a migration file exports by default. */
export interface Migration {
  /** The version of this shape. 2 adds `objects`, and the edits `options` and `alterEnum`. A release refuses one later than its own. */
  readonly format: 1 | 2;
  /** The dialect that its SQL is for. Without one, it runs on any. */
  readonly dialect?: string;
  /** Pass false for statements that cannot run in a transaction, such as `create index concurrently`. */
  readonly transaction?: boolean;
  /** The steps that apply it, in order. */
  readonly up: readonly MigrationStep[];
  /** The steps that revert it. Without them, it cannot be reverted. */
  readonly down?: readonly MigrationStep[];
  /** What the entities described when it was generated. Only that is ever proposed for dropping later. */
  readonly describes?: readonly DescribedTable[];
  /** The SQL objects that were declared then, to tell later which have changed or gone. */
  readonly objects?: readonly ObjectDescription[];
}

/** A migration with what identifies it. */
export interface NamedMigration {
  readonly name: string;
  /** Of its file, if it has one. */
  readonly checksum?: string;
  load(): Promise<Migration>;
}

/** What is migrated: a database from `connect()`, or an engine with its tables. */
export interface MigrationTarget {
  readonly engine: Engine;
  /** What the database should have. Only `generate`, `check` and `diffSchema` need it. */
  readonly tables?: readonly Table[];
  /** Its views, functions, triggers and the like. */
  readonly objects?: readonly SqlObject[];
}

export const isGuard = (step: MigrationStep | undefined): step is GuardStep =>
  typeof step === 'object' && 'refuseIf' in step;

export const isRebuild = (step: MigrationStep | undefined): step is RebuildStep =>
  typeof step === 'object' && 'rebuild' in step;

/** The lowest format that can hold a migration, so that an earlier release runs all that it is able to. */
export function formatOf({
  up,
  down = [],
  objects = [],
}: Pick<Migration, 'up' | 'down' | 'objects'>): Migration['format'] {
  const edits = [...up, ...down].filter(isRebuild).flatMap((step) => step.edits);
  return objects.length > 0 || edits.some((edit) => 'options' in edit || 'alterEnum' in edit) ? 2 : 1;
}

function isStep(step: unknown): boolean {
  if (typeof step === 'string') return step.trim() !== '';
  if (typeof step !== 'object' || step === null) return typeof step === 'function';
  const { refuseIf, because, rebuild, edits } = step as Record<string, unknown>;
  return (
    (typeof refuseIf === 'string' && typeof because === 'string') ||
    (typeof rebuild === 'string' && Array.isArray(edits))
  );
}

/** Returns a migration if it is one that this release can run on the dialect. */
export function checkMigration(value: unknown, name: string, dialect: string): Migration {
  const migration = (value ?? {}) as Migration;
  const refuse = (problem: string, code = 'INVALID_MIGRATION'): never => {
    throw new MigrationError(code, `The migration ${name} ${problem}.`);
  };
  if (migration.format > FILE_FORMAT)
    refuse(`has format ${migration.format}, from a later release. Upgrade Athanor`, 'NEWER_FORMAT');
  if (![1, 2].includes(migration.format) || !Array.isArray(migration.up) || !Array.isArray(migration.down ?? []))
    refuse('must export by default an object such as { format: 1, up: [], down: [] }');
  const stray = Object.keys(migration).find(
    (key) => !['format', 'dialect', 'transaction', 'up', 'down', 'describes', 'objects'].includes(key),
  );
  if (stray)
    refuse(`has the key '${stray}', which is none of format, dialect, transaction, up, down, describes and objects`);
  for (const direction of ['up', 'down'] as const) {
    const bad = migration[direction]?.findIndex((step) => !isStep(step)) ?? -1;
    if (bad >= 0)
      refuse(`has a step, number ${bad + 1} of ${direction}, that is not SQL text, a guard, a rebuild or a function`);
  }
  if ((migration.dialect ?? dialect) !== dialect)
    refuse(
      `is written for ${migration.dialect}, and this is ${dialect}. Keep a folder for each dialect`,
      'WRONG_DIALECT',
    );
  return migration;
}
