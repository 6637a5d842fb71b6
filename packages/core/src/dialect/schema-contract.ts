import { UnsupportedFeatureError } from '../errors.js';
import type {
  ColumnDescription,
  ConstraintDescription,
  EnumDescription,
  SchemaDescription,
  TableDescription,
  TablePlace,
} from '../reflection/description.js';
import type { Lexicon } from '../reflection/sql-text.js';
import type { ColumnType } from '../types/column-type.js';
import type { DdlCompiler } from './ddl-compiler.js';
import type { Dialect } from './dialect.js';
import type { Executor } from './executor.js';

/** What to reflect. */
export interface ReflectOptions {
  /** By default, the connection's own. */
  readonly schema?: string | undefined;
  /** Only the table or view of this name. */
  readonly name?: string | undefined;
  /** Also its views, functions, triggers and the like, as the SQL that makes them. */
  readonly objects?: boolean | undefined;
}

/** How a dialect reads a schema. */
export interface Reflection {
  readonly lexicon: Lexicon;
  /** The names that it matches without regard to case. */
  readonly ignoresCase?: readonly ('tables' | 'columns')[];
  read(executor: Executor, options: ReflectOptions): Promise<SchemaDescription>;
  /** The type that declares an SQL type, or one from `passThroughType`. */
  typeOf(sqlType: string, enums: readonly EnumDescription[]): ColumnType;
  /** The kinds of object that `read` lists in full, as `drop` calls them. */
  readonly objectKinds?: readonly string[];
  /** A table as it is best declared, given the rows that it holds. It may read them all, and those of the others. */
  refine?(executor: Executor, table: TableDescription, all: readonly TableDescription[]): Promise<TableDescription>;
}

/** A column of an enum type, with its table. */
export interface EnumUse {
  readonly table: TablePlace;
  readonly column: ColumnDescription;
}

/** One change of a schema. `table` has the name that the table has by then. */
export type SchemaChange =
  | { readonly kind: 'createTable' | 'dropTable'; readonly table: TableDescription }
  | {
      /** Its comment or its options. */
      readonly kind: 'alterTable';
      readonly table: TablePlace;
      readonly from: Pick<TableDescription, 'options' | 'comment'>;
      readonly to: Pick<TableDescription, 'options' | 'comment'>;
    }
  | { readonly kind: 'renameTable'; readonly table: TablePlace; readonly to: string }
  | { readonly kind: 'addColumn' | 'dropColumn'; readonly table: TablePlace; readonly column: ColumnDescription }
  | { readonly kind: 'renameColumn'; readonly table: TablePlace; readonly from: string; readonly to: string }
  | {
      readonly kind: 'alterColumn';
      readonly table: TablePlace;
      readonly from: ColumnDescription;
      readonly to: ColumnDescription;
      /** Whether a view, a trigger or a policy may read the column. */
      readonly inViews?: boolean;
    }
  | {
      readonly kind: 'addConstraint' | 'dropConstraint';
      readonly table: TableDescription;
      readonly constraint: ConstraintDescription;
    }
  | { readonly kind: 'createEnum' | 'dropEnum'; readonly type: EnumDescription }
  | {
      readonly kind: 'alterEnum';
      readonly from: EnumDescription;
      readonly to: EnumDescription;
      readonly uses: readonly EnumUse[];
      /** Whether the same migration goes on to use a new member. */
      readonly usedAtOnce: boolean;
    };

/** A step that stops a migration if its query finds a row. */
export interface GuardStep {
  readonly refuseIf: string;
  readonly because: string;
}

/** One edit of a table's definition. The text is a column or a constraint, in the dialect's own SQL. */
export type TableEdit =
  | { readonly addColumn: string }
  | { readonly alterColumn: string }
  | { readonly addConstraint: string }
  | { readonly dropConstraint: string }
  /** What follows the columns. */
  | { readonly options: string }
  /** A statement of a change to the enum type that is rebuilt. */
  | { readonly alterEnum: string };

/** A change for which a table, or what rests on it, is made again. It starts from what is there when it runs. */
export interface RebuildStep {
  readonly rebuild: string;
  readonly schema?: string;
  readonly edits: readonly TableEdit[];
}

/** A statement, a guard or a rebuild. Migration files hold these, so their form never changes. */
export type SchemaStep = string | GuardStep | RebuildStep;

/** How a dialect changes a schema. */
export interface Alteration {
  /** Whether a foreign key holds on to the index over its columns. */
  readonly foreignKeysUseIndexes?: boolean;
  /** Whether a column can be renamed only while no check, computed column or expression of an index names it. */
  readonly expressionsBlockRenames?: boolean;
  /** The steps that make one change. */
  steps(change: SchemaChange, ddl: DdlCompiler): SchemaStep[];
  /** Adjusts a declared table to what the database would make of it, and to the equivalent forms that `live` has. */
  conform?(declared: TableDescription, live: TableDescription | undefined, ddl: DdlCompiler): TableDescription;
  /** The table with its types and expressions in the database's own spelling. It leaves nothing behind. */
  respell?(connection: Executor, table: TableDescription, ddl: DdlCompiler): Promise<TableDescription>;
  /** The statements of a rebuild, where `steps` gives any. */
  rebuild?(connection: Executor, step: RebuildStep): Promise<string[]>;
  /** An empty database with the same schema, on which rebuilds can be worked out ahead of time. */
  rehearsal?(connection: Executor): Promise<{ readonly dialect: Dialect; readonly statements: readonly string[] }>;
  /** A lock that lasts across transactions. Without one, a write transaction must exclude all others. */
  readonly lock?: {
    tryAcquire(connection: Executor, name: string): Promise<boolean>;
    release(connection: Executor, name: string): Promise<void>;
  };
  /** Statements to send before migrations, outside of any transaction, and after them whatever happens. */
  readonly session?: { readonly before: readonly string[]; readonly after: readonly string[] };
  /** Counts what is broken, by description. A migration that raises a count is rolled back. */
  faults?(connection: Executor): Promise<ReadonlyMap<string, number>>;
}

/** A dialect's reflection, or an error that says it has none. */
export function reflectionOf({ name, reflection }: Dialect): Reflection {
  if (reflection) return reflection;
  throw new UnsupportedFeatureError(name, 'reflection', 'Declare the tables, or give the dialect a `reflection`.');
}

/** A dialect's alteration, or an error that says it has none. */
export function alterationOf({ name, alteration }: Dialect): Alteration {
  if (alteration) return alteration;
  throw new UnsupportedFeatureError(name, 'migrations', 'Use createAll(), or give the dialect an `alteration`.');
}
