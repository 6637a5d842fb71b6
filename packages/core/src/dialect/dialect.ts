import type { ErrorDescription } from '../driver/database-errors.js';
import type { Driver } from '../driver/driver.js';
import type { Assignment, InsertNode, ParamNode, PlaceholderNode, RowLock, StatementNode } from '../model/nodes.js';
import type { Table } from '../model/table.js';
import type { TableColumn } from '../model/table-column.js';
import type { TableName } from '../model/translation.js';
import type { ColumnType } from '../types/column-type.js';
import type { CompileRules, Compiler } from './compiler.js';
import type { DdlCompiler } from './ddl-compiler.js';
import type { Executable } from './executor.js';
import type { Alteration, Reflection } from './schema-contract.js';
import type { ScopeEntry } from './scope.js';

/** What a database can do. Whatever is false is emulated exactly, or refused by name. */
export interface Capabilities {
  readonly insertReturning: boolean;
  readonly updateReturning: boolean;
  readonly deleteReturning: boolean;
  readonly fullJoin: boolean;
  /** `JOIN LATERAL`. */
  readonly lateralJoins?: boolean;
  /** `DISTINCT ON`. */
  readonly distinctOn?: boolean;
  /** `DEFAULT` among the values of an insert. */
  readonly defaultInValues: boolean;
  /** `ON CONFLICT`: an upsert on one chosen key, with a condition, that counts and returns only the rows it wrote. */
  readonly onConflict: boolean;
  /** An update on conflict with any unique key. */
  readonly upsertOnAnyKey: boolean;
  /** `SET a = b, b = a` swaps. */
  readonly simultaneousAssignment: boolean;
  /** `UPDATE … FROM (VALUES …)`, whose columns are named `column1` and so on. Batch updates use it. */
  readonly updateFromValues: boolean;
  /** Locks on single rows, so that write transactions can overlap. */
  readonly rowLocks: boolean;
  /** A running statement can be stopped. */
  readonly cancellation: boolean;
  /** `createAll` can create a schema. */
  readonly schemas: boolean;
  readonly arrays: boolean;
  readonly nativeEnums: boolean;
  /** Decimals with no precision. */
  readonly unboundedDecimals?: boolean;
  readonly unsignedIntegers?: boolean;
  /** Columns whose type lists their members, as `enum('a', 'b')` does. */
  readonly inlineEnums?: boolean;
  /** False where the dialect needs SQL functions of its own, and the driver cannot add them. Absent is true. */
  readonly sqlFunctions?: boolean;
  readonly partialIndexes: boolean;
  readonly expressionIndexes: boolean;
  /** `ALTER TABLE` can add and drop a foreign key. Without it, a table may refer to one that is created later. */
  readonly alterForeignKeys: boolean;
  readonly transactionalDdl: boolean;
}

/** The name of a capability. */
export type Capability = keyof Capabilities;

/** Converts between a type's values and the driver's. Neither function sees null, and an absent one changes nothing. */
export interface Codec {
  readonly encode?: ((value: never) => unknown) | undefined;
  /** Throws, with a reason that does not quote the value, if reading would change it. */
  readonly decode?: ((raw: never) => unknown) | undefined;
}

/** The isolation levels of SQL. */
export type IsolationLevel = 'read uncommitted' | 'read committed' | 'repeatable read' | 'serializable';

/** How a transaction begins. */
export interface TransactionMode {
  readonly isolation?: IsolationLevel | undefined;
  readonly readOnly?: boolean | undefined;
}

/** The small ways in which SQL differs. Larger ones are compile rules. */
export interface Syntax {
  quote(name: string): string;
  /** The marker of a parameter, counted from 1. */
  parameter(position: number): string;
  /** Adds what a marker needs to be read as its type. `beside` says that a column gives it one. */
  typedParameter?(marker: string, type: ColumnType, beside: boolean, compiler: Compiler): string;
  /** The count of `limit` or `offset`. */
  rowCount?(node: ParamNode | PlaceholderNode, compiler: Compiler): string;
  /** The `limit` that stands for none, where `offset` needs one. */
  readonly unlimited?: string;
  /** The clause that locks a select's rows, with a leading space. Without it, a write transaction is the lock. */
  lock?(lock: RowLock, sources: readonly ScopeEntry[]): string;
  /** An encoded value as SQL text. It serves where no parameter is allowed: in DDL and JSON paths. */
  literal(encoded: unknown): string;
  /** The value of an assignment, where the column would not convert it by itself. */
  assigned?(assignment: Assignment, compiler: Compiler): string | undefined;
  /** What follows `insert into t` for a row of nothing but defaults, if not `default values`. */
  readonly defaultRow?: string;
  /** What stands for a value that a row of an insert leaves out, if not `default`. */
  omitted?(column: TableColumn): string;
  /** The clause of an upsert, with a leading space, where it is not `on conflict`. */
  upsert?(node: InsertNode, compiler: Compiler): string;
  /** The statements that begin a transaction. */
  begin(mode: TransactionMode): readonly string[];
  /** Whether a statement changes the database, where a read-only transaction would not refuse it by itself. */
  changesData?(sql: string): boolean;
  /** Whether a raw statement would commit the open transaction. */
  commitsImplicitly?(sql: string): boolean;
}

/** What the engine asks of a database's catalog. */
export interface Catalog {
  /** A query with a row if the table exists. */
  tableExists(table: TableName): Executable;
  /** A query of the foreign keys that point at a table: their table's schema, whether that is the default one, their table, and their name. */
  foreignKeysTo(table: TableName): Executable;
  /** A query with a row if a function by one of these lower-case names may write, lock or set something. Without it, none can. */
  functionsWithEffects?(names: readonly string[]): Executable;
}

/** Batch writes that take one array for each column, from the placeholders 0, 1 and so on. Undefined declines. */
export interface ColumnarWrites {
  /** Inserts in the order of the arrays. */
  insert(table: Table, columns: readonly TableColumn[], returning: readonly TableColumn[]): StatementNode | undefined;
  /** The arrays of `set` come before those of `keys`. Each returned row begins with its position in them, from 0. */
  update(
    table: Table,
    set: readonly TableColumn[],
    keys: readonly TableColumn[],
    returning: readonly TableColumn[],
  ): StatementNode | undefined;
}

/** All that is particular to one database, with the driver that reaches it. */
export interface Dialect {
  /** Chooses among compile rules and the SQL types of a custom type. */
  readonly name: string;
  /** They may change once, when the first connection shows which server this is. */
  readonly capabilities: Capabilities;
  readonly limits: {
    /** In one statement. A list counts as one. */
    readonly parameters: number;
    /** Where the database would cut a longer name in silence. */
    readonly identifierBytes?: number;
    /** In one statement's text, and in its values. A batch is cut to fit. */
    readonly statementBytes?: number | undefined;
    /** In one statement of a batch write. */
    readonly batchRows: number;
  };
  readonly syntax: Syntax;
  readonly rules: CompileRules;
  /** The codec of a built-in type. Custom types are reduced to these. */
  codec(type: ColumnType): Codec;
  ddl(compiler: Compiler): DdlCompiler;
  readonly catalog: Catalog;
  /** Reads a schema. Without it, `reflect` and the comparison of schemas are refused. */
  readonly reflection?: Reflection | undefined;
  /** Changes a schema. Without it, migrations are refused. */
  readonly alteration?: Alteration | undefined;
  /** Sorts a driver's error into its portable class, and takes any values out of it. */
  describeError(error: unknown): ErrorDescription;
  /** Streaming by SQL cursors, in a transaction. Without them, the driver's `openCursor` is used. */
  readonly cursors?: {
    declare(name: string, sql: string): string;
    fetch(name: string, count: number): string;
    close(name: string): string;
  };
  readonly columnar?: ColumnarWrites;
  /**
   * An update of a large batch, whose rows are one list of tuples in the placeholder 0: the values of `set`, and then
   * those of `keys`. Undefined declines.
   */
  listUpdate?(table: Table, set: readonly TableColumn[], keys: readonly TableColumn[]): StatementNode | undefined;
  /**
   * The aggregate function that makes a JSON array of integers, of any length. A large many-to-many load then takes one
   * row for each target.
   */
  readonly integerListAggregate?: string;
  /** Whether a locking read gives a row as it is now, where a plain read in that transaction gives an older one. */
  readonly locksPassSnapshot?: boolean;
  /** A statement that moves a generated key's counter past the values that rows have brought, where it does not follow by itself. */
  advanceCounter?(column: TableColumn, table: TableName): Executable;
  readonly driver: Driver;
}
