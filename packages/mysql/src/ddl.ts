import {
  type Catalog,
  type ColumnDescription,
  type ColumnType,
  type Compiler,
  DdlCompiler,
  type ForeignKey,
  type IndexDescription,
  type ObjectHead,
  type SchemaFeature,
  sql,
  storedType,
  type Table,
  type TableColumn,
  type TableDescription,
  type UniqueConstraint,
} from '@athanor/core';
import { finalTargetOf, isExactType, joinClauses, secondDigitsOf } from '@athanor/core/internal';
import { exactCollation, type Server } from './server.js';
import { isBitField, literal } from './syntax.js';
import { parseOptions, settingIn } from './table-options.js';

const INTEGER_NAMES: Readonly<Record<number, string>> = { 8: 'tinyint', 16: 'smallint', 24: 'mediumint', 32: 'int' };

const withDigits = (name: string, digits: number): string => (digits === 0 ? name : `${name}(${digits})`);

/** The clock, to the digits that a type keeps. */
export const clockFor = (type: ColumnType): string => withDigits('current_timestamp', secondDigitsOf(type) ?? 3);

/** Whether an SQL type is one that has a collation. */
export const isCollated = (sqlType: string): boolean => /^((var)?char|\w*text|enum|set)\b/i.test(sqlType);

/** Whether an SQL type is stored apart from its row, so that only a prefix of it can be indexed. */
export const isUnbounded = (sqlType: string): boolean => /^(\w*text|\w*blob|json)\b/i.test(sqlType);

/** A default that a column can have without being given an expression. */
const PLAIN_DEFAULT = /^\((current_timestamp(?:\(\d?\))?|[bx]?'(?:[^'\\]|''|\\.)*'|0x[\da-f]+|-?[\d.]+)\)$/i;

/** The DDL of MySQL and MariaDB. */
export class MysqlDdl extends DdlCompiler {
  override readonly followsTargets = true;
  protected override readonly features: readonly SchemaFeature[] = [
    'comments',
    'index methods',
    'index prefixes',
    'options on the columns of a key',
  ];
  readonly #server: Server;

  constructor(compiler: Compiler, server: Server) {
    super(compiler);
    this.#server = server;
  }

  protected builtInTypeName(type: ColumnType): string {
    const { length, fixed, size = 'long', bits, unsigned, precision = 0, scale = 0, values = [] } = type.details;
    const sized = (name: string): string => (size === 'normal' ? name : `${size}${name}`);
    switch (type.family) {
      case 'integer':
      case 'bigint':
        return joinClauses(type.family === 'bigint' ? 'bigint' : INTEGER_NAMES[bits ?? 32], unsigned && 'unsigned');
      case 'double':
        return bits === 32 ? 'float' : 'double';
      case 'decimal':
        if (precision > 65 || scale > 30)
          this.compiler.refuse('decimals of over 65 digits or 30 places', 'Use a smaller one.');
        return `decimal(${precision},${scale})`;
      case 'varchar':
        return `${fixed ? 'char' : 'varchar'}(${length})`;
      case 'text':
        return sized('text');
      case 'blob':
        return length === undefined ? sized('blob') : `${fixed ? 'binary' : 'varbinary'}(${length})`;
      case 'enum':
        if (type.details.inline) return `enum(${values.map(literal).join(',')})`;
        // Roomy, so that a new member changes only the check.
        return `varchar(${Math.max(255, ...values.map((value) => value.length))})`;
      case 'uuid':
        return 'char(36)';
      case 'timestamp':
        return withDigits(type.details.zone ? 'timestamp' : 'datetime', secondDigitsOf(type) ?? 3);
      case 'time':
        return withDigits('time', secondDigitsOf(type) ?? 0);
      default:
        return type.family;
    }
  }

  /** An integer that leaves its size open takes the size and the sign of the key that it refers to. */
  override columnType(column: TableColumn): string {
    const isOpen = ({ type }: TableColumn): boolean =>
      /^(integer|bigint)$/.test(type.family) && !isExactType(type, 'mysql');
    const target = isOpen(column) ? finalTargetOf(column) : undefined;
    if (!target || !/^(integer|bigint)$/.test(target.type.family)) return super.columnType(column);
    const live = this.existingColumn(target);
    return isOpen(target) && live?.type.family === target.type.family ? live.sqlType : super.columnType(target);
  }

  /** Text that names no collation takes that of the key that it refers to. */
  override collationOf(column: TableColumn): string | undefined {
    const declared = this.declaredCollation(column);
    const target = declared === undefined && isCollated(this.columnType(column)) ? finalTargetOf(column) : undefined;
    if (!target) return declared;
    const wanted =
      this.declaredCollation(target) ??
      settingIn(target.table.sqlOptions.mysql, 'collate') ??
      this.existingColumn(target)?.collationName ??
      this.#tableCollation(target.table);
    const own = this.existingColumn(column)?.collationName;
    return wanted === this.#tableCollation(column.table) && wanted === (own ?? wanted) ? undefined : wanted;
  }

  protected override holdsMembers({ details }: ColumnType): boolean {
    return details.inline === true;
  }

  protected autoIncrement(): string {
    return ' auto_increment';
  }

  override defaultValue(column: TableColumn): string | undefined {
    const value = super.defaultValue(column);
    if (value === undefined) return undefined;
    if (isBitField(column.type) && column.default?.source === 'value') return value.replaceAll("'", '');
    // MySQL 8 takes a default for these types only as an expression.
    if (isUnbounded(this.columnType(column))) return column.default?.source === 'value' ? `(${value})` : value;
    return isExactType(column.type, 'mysql') ? value.replace(PLAIN_DEFAULT, '$1') : value;
  }

  override onUpdateOf({ definition, type }: TableColumn): string | undefined {
    return definition.onUpdateInDatabase ? clockFor(type) : undefined;
  }

  protected override computed(column: TableColumn): string {
    const clause = super.computed(column);
    return this.#server.kind === 'mariadb' ? clause.replace(/ not null$/, '') : clause;
  }

  override columnTail({ sqlType, nullable, computed, onUpdate, comment }: ColumnDescription): string {
    return joinClauses(
      // Some servers take a timestamp to be required unless it says otherwise.
      nullable && !computed && /^timestamp/i.test(sqlType) && 'null',
      onUpdate && `on update ${onUpdate}`,
      comment && `comment ${literal(comment)}`,
    );
  }

  override tableTail({ options, comment }: Pick<TableDescription, 'options' | 'comment'>): string {
    const { settings } = parseOptions(options);
    return joinClauses(
      !settings.has('engine') && 'engine = InnoDB',
      !settings.has('charset') &&
        !settings.has('collate') &&
        `character set utf8mb4 collate ${exactCollation(this.#server)}`,
      comment && `comment ${literal(comment)}`,
      options,
    );
  }

  override indexStatement(target: string, terms: readonly string[], index: IndexDescription): string {
    const { using, comment } = index;
    const isKind = using === 'fulltext' || using === 'spatial';
    if (using && !isKind && using !== 'hash')
      this.compiler.refuse(`the index method ${using}`, "Leave it out, or use 'fulltext', 'spatial' or 'hash'.");
    const plain = super.indexStatement(target, terms, { ...index, using: undefined });
    return joinClauses(
      isKind ? plain.replace('create', `create ${using}`) : plain,
      using === 'hash' && 'using hash',
      comment && `comment ${literal(comment)}`,
    );
  }

  override foreignKey(key: ForeignKey): string {
    // InnoDB would take the clause, and then act as if it said restrict.
    if (key.onDelete === 'set default' || key.onUpdate === 'set default')
      this.compiler.refuse("the action 'set default'", "Use 'set null'.");
    return super.foreignKey(key);
  }

  override createTable(table: Table, foreignKeys?: readonly ForeignKey[]): string {
    const whole = ({ columns, termOptions }: Pick<UniqueConstraint, 'columns' | 'termOptions'>): TableColumn[] =>
      columns.filter((_, i) => !termOptions?.[i]?.prefix);
    const keyed = [...whole(table.primaryKeyConstraint), ...table.foreignKeys.flatMap(({ columns }) => columns)];
    const indexedWhole = [
      ...table.uniques.flatMap(whole),
      ...table.indexes.flatMap(({ columns = [], termOptions, using }) =>
        using?.toLowerCase() === 'fulltext' ? [] : whole({ columns, termOptions }),
      ),
    ];
    const unbounded = [...keyed, ...(this.#server.kind === 'mysql' ? indexedWhole : [])].find(
      ({ type }) => isUnbounded(this.typeName(type)) && ['text', 'blob', 'json'].includes(storedType(type).family),
    );
    if (unbounded)
      this.compiler.refuse(
        `a key on ${unbounded.label}, which has no length`,
        'Make it a varchar(n), or index a prefix.',
      );
    return super.createTable(table, foreignKeys);
  }

  override dropForeignKey(table: Table, name: string): string {
    return `alter table ${this.tableName(table)} drop foreign key ${this.compiler.identifier(name)}`;
  }

  override dropObject(head: ObjectHead): string[] {
    return head.kind === 'index' ? [`drop index ${head.text} on ${head.table?.text}`] : super.dropObject(head);
  }

  /** The collation of a table's columns that name none. Undefined where it is the default of a character set. */
  #tableCollation(table: Table): string | undefined {
    const options = table.sqlOptions.mysql;
    const usual = settingIn(options, 'charset') ? undefined : exactCollation(this.#server);
    return settingIn(options, 'collate') ?? this.existing.get(table)?.collationName ?? usual;
  }
}

// The second test of each name heeds case as the server does, which the catalog's own collation may not.
const sameName = (column: string, name: string): ReturnType<typeof sql> =>
  sql`${sql.raw(column)} = ${name} and (@@lower_case_table_names <> 0 or cast(${sql.raw(column)} as binary) = cast(${name} as binary))`;

const inSchema = (column: string, schema: string | undefined): ReturnType<typeof sql> =>
  schema === undefined ? sql`${sql.raw(column)} = database()` : sameName(column, schema);

const BUILT_IN_EFFECTS = ['get_lock', 'release_lock', 'release_all_locks', 'last_insert_id', 'nextval', 'setval'];

export const catalog: Catalog = {
  // What a stored function declares of its access to data is not enforced, so any of them counts.
  functionsWithEffects: (names) =>
    names.some((name) => BUILT_IN_EFFECTS.includes(name))
      ? sql`select 1`
      : sql`select 1 from information_schema.routines where routine_type = 'FUNCTION' and routine_name in (${sql.join(names)}) limit 1`,
  tableExists: ({ schema, name }) =>
    sql`select 1 from information_schema.tables where ${inSchema('table_schema', schema)} and ${sameName('table_name', name)}`,
  foreignKeysTo: ({ schema, name }) =>
    sql`select constraint_schema, constraint_schema = database(), table_name, constraint_name
      from information_schema.referential_constraints
      where ${inSchema('unique_constraint_schema', schema)} and ${sameName('referenced_table_name', name)}`,
};
