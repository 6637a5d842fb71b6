import type {
  Alteration,
  ConstraintDescription,
  DdlCompiler,
  Executor,
  Lexicon,
  SchemaChange,
  TableDescription,
  TablePlace,
} from '@athanor/core';
import type { DescribedTable } from '../migration.js';
import type { Answers } from './decisions.js';

/** A change, with what it could lose and whether that has been allowed by name. */
export interface PlannedChange {
  readonly change: SchemaChange;
  readonly lossy?: boolean;
  readonly allowed?: boolean;
}

/** What the stages of one comparison share. */
export interface DiffContext {
  readonly connection: Executor;
  readonly ddl: DdlCompiler;
  readonly lexicon: Lexicon;
  readonly alteration: Alteration;
  readonly answers: Answers;
  /** Every table and view of the schemas that are compared. */
  readonly live: readonly TableDescription[];
  readonly previous: readonly DescribedTable[];
  /** Whether an index or a constraint is one that an SQL object makes. */
  isObject(table: TablePlace, item: ConstraintDescription): boolean;
}

/** The spellings of a declared table: its own, and the database's where that was asked for. */
export type Spellings = readonly TableDescription[];
