import type { Deferrable, NumberingOptions, ReferentialAction } from '../model/column.js';
import type { KeyTermOptions } from '../model/constraints.js';
import type { IndexSettings, IndexTermOptions } from '../model/indexes.js';
import type { ColumnType } from '../types/column-type.js';

/** Where a table is. `schema` is absent for the connection's own. */
export interface TablePlace {
  readonly schema?: string | undefined;
  readonly name: string;
}

/** A column as the database has it. Expressions are SQL text in its dialect. */
export interface ColumnDescription {
  readonly name: string;
  /** As the database spells it. */
  readonly sqlType: string;
  /** The type that declares it, or a custom one that passes values through. */
  readonly type: ColumnType;
  readonly nullable: boolean;
  readonly default?: string | undefined;
  readonly autoIncrement?: boolean | undefined;
  /** How PostgreSQL numbers it. `schema` is that of its sequence, and of its table. */
  readonly numbering?: (NumberingOptions & Pick<TablePlace, 'schema'>) | undefined;
  readonly computed?: { readonly sql: string; readonly stored: boolean } | undefined;
  /** The clauses that give it a character set or a collation. */
  readonly collation?: string | undefined;
  /** The name of that collation, which on MySQL may be its table's. */
  readonly collationName?: string | undefined;
  /** What MySQL's `on update` sets it to. */
  readonly onUpdate?: string | undefined;
  readonly comment?: string | undefined;
  /** Whether a trigger seems to set it. Only a dialect's `refine` tells. */
  readonly setByTrigger?: boolean | undefined;
  /** Clauses that cannot be declared, such as `invisible`. A change of the column keeps them. */
  readonly extra?: string | undefined;
}

/** A primary key or a unique constraint. */
export interface KeyDescription {
  readonly kind: 'primaryKey' | 'unique';
  readonly name?: string | undefined;
  readonly columns: readonly string[];
  readonly deferrable?: Deferrable | undefined;
  readonly nullsNotDistinct?: boolean | undefined;
  readonly include?: readonly string[] | undefined;
  /** For each column, where one of them has any. */
  readonly termOptions?: readonly KeyTermOptions[] | undefined;
  /** Its other clauses, such as `on conflict replace`. */
  readonly extra?: string | undefined;
}

/** A foreign key. */
export interface ForeignKeyDescription {
  readonly kind: 'foreignKey';
  readonly name?: string | undefined;
  readonly columns: readonly string[];
  readonly target: TablePlace;
  readonly targetColumns: readonly string[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
  readonly onDeleteColumns?: readonly string[] | undefined;
  readonly deferrable?: Deferrable | undefined;
  readonly match?: 'simple' | 'full' | undefined;
  /** False while the rows that were there before it have not been checked. */
  readonly validate?: boolean | undefined;
  readonly extra?: string | undefined;
}

/** A check constraint. */
export interface CheckDescription {
  readonly kind: 'check';
  readonly name?: string | undefined;
  readonly sql: string;
  /** Its text within a column's `extra`, where it can be dropped only by changing that column. */
  readonly clause?: string | undefined;
}

/** A column or an expression of an index. */
export type IndexTerm = ({ readonly column: string } | { readonly sql: string }) &
  IndexTermOptions & { readonly descending: boolean };

/** An index that is not a constraint's own. */
export interface IndexDescription extends IndexSettings {
  readonly kind: 'index';
  readonly name: string;
  readonly terms: readonly IndexTerm[];
  readonly unique: boolean;
  readonly where?: string | undefined;
  readonly include?: readonly string[] | undefined;
  /** The statement that makes it. Given only if a declaration could not, as for one that is invisible. */
  readonly statement?: string | undefined;
}

/** Any constraint or index. */
export type ConstraintDescription = KeyDescription | ForeignKeyDescription | CheckDescription | IndexDescription;

/** A table or a view as the database has it. */
export interface TableDescription extends TablePlace {
  readonly kind: 'table' | 'view';
  readonly columns: readonly ColumnDescription[];
  readonly primaryKey: KeyDescription | undefined;
  readonly uniques: readonly KeyDescription[];
  readonly foreignKeys: readonly ForeignKeyDescription[];
  readonly indexes: readonly IndexDescription[];
  readonly checks: readonly CheckDescription[];
  /** Each with the statement that makes it. */
  readonly triggers: readonly { readonly name: string; readonly sql: string }[];
  /** The names of its policies for row-level security. */
  readonly policies?: readonly string[] | undefined;
  /** The SQL of a view. */
  readonly definition?: string | undefined;
  /** What follows the columns in `create table`. */
  readonly options?: string | undefined;
  /** The collation that MySQL gives a column which names none. */
  readonly collationName?: string | undefined;
  readonly comment?: string | undefined;
  /** What its users should know, such as a part of it that is not described, in sentences. */
  readonly notes?: readonly string[] | undefined;
}

/** Something other than a table, as the statements that make, remove and replace it. */
export interface ObjectDescription {
  readonly name: string;
  readonly create: readonly string[];
  /** Given where it does not follow from the first statement. */
  readonly drop?: readonly string[] | undefined;
  readonly replace?: readonly string[] | undefined;
}

/** An enum that is a type of its own. */
export interface EnumDescription {
  readonly name: string;
  readonly values: readonly string[];
}

/** What one schema holds. */
export interface SchemaDescription {
  /** The name of the connection's own schema, which a `TablePlace` leaves out. */
  readonly defaultSchema: string;
  /** Tables and views, by name. */
  readonly tables: readonly TableDescription[];
  readonly enums: readonly EnumDescription[];
  /** Its views, functions, triggers and the like, if they were asked for. */
  readonly objects?: readonly ObjectDescription[] | undefined;
  /** With those, sentences on what else it holds, and the names of the database's other schemas. */
  readonly notes?: readonly string[] | undefined;
  readonly otherSchemas?: readonly string[] | undefined;
}

/** All the constraints and indexes of a table. */
export function constraintsOf(table: TableDescription): ConstraintDescription[] {
  const { primaryKey, uniques, checks, indexes, foreignKeys } = table;
  return [...(primaryKey ? [primaryKey] : []), ...uniques, ...checks, ...indexes, ...foreignKeys];
}

/** Sorts constraints and indexes into the fields of a table's description. */
export function groupConstraints(
  all: readonly ConstraintDescription[],
): Pick<TableDescription, 'primaryKey' | 'uniques' | 'foreignKeys' | 'indexes' | 'checks'> {
  return {
    primaryKey: all.find((item): item is KeyDescription => item.kind === 'primaryKey'),
    uniques: all.filter((item): item is KeyDescription => item.kind === 'unique'),
    foreignKeys: all.filter((item) => item.kind === 'foreignKey'),
    indexes: all.filter((item) => item.kind === 'index'),
    checks: all.filter((item) => item.kind === 'check'),
  };
}
