import type { ModuleLoader } from './files/sources.js';
import type { Migration, MigrationDirection } from './migration.js';

/** What a runner reports as it works. `step` counts from 1 to `steps`, and `duration` is in milliseconds. */
export type MigrationProgress =
  | { readonly kind: 'waiting' }
  | { readonly kind: 'start'; readonly name: string; readonly direction: MigrationDirection }
  | {
      readonly kind: 'step';
      readonly name: string;
      readonly step: number;
      readonly steps: number;
      readonly text: string;
    }
  | { readonly kind: 'done'; readonly name: string; readonly direction: MigrationDirection; readonly duration: number };

/** Options of `createMigrator`. */
export interface MigratorOptions {
  /** The folder of the files, by default `migrations`; or the migrations themselves by name, as suits a bundled program. */
  readonly migrations?: string | Readonly<Record<string, Migration>> | undefined;
  /** Imports a file. The default is `import()`. */
  readonly load?: ModuleLoader | undefined;
  /** The name of the history table. The default is `athanor_migrations`. */
  readonly historyTable?: string | undefined;
  /** Tables, columns and constraints that the entities do not describe, and that are never to be dropped. */
  readonly keep?: readonly string[] | undefined;
  /** The longest wait for another runner, in milliseconds. The default is ten minutes. */
  readonly lockTimeout?: number | undefined;
  /** Is told of each wait, migration and step. */
  readonly onProgress?: ((progress: MigrationProgress) => void) | undefined;
}

/** Options of `up`. */
export interface UpOptions {
  /** The last migration to apply. */
  readonly to?: string | undefined;
  /** Carries on with a migration that stopped part-way. */
  readonly resume?: boolean | undefined;
  /** Applies a migration though a later one is applied. */
  readonly outOfOrder?: boolean | undefined;
}

/** Options of `down`. */
export interface DownOptions {
  /** How many migrations to revert. The default is 1. */
  readonly steps?: number | 'all' | undefined;
  /** The last migration to leave applied. */
  readonly to?: string | undefined;
  /** Carries on with a revert that stopped part-way. */
  readonly resume?: boolean | undefined;
}

/** Options of `sql`. `to` is as for `up` or `down`, and `steps` goes only with `down`. */
export interface SqlOptions extends Pick<DownOptions, 'to' | 'steps'> {
  /** The default is `up`. */
  readonly direction?: MigrationDirection | undefined;
}
