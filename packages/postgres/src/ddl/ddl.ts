import {
  type Catalog,
  type ColumnDescription,
  type ColumnType,
  DdlCompiler,
  type Executable,
  type ObjectHead,
  type SchemaFeature,
  sql,
  storedType,
  type Table,
  type TableColumn,
  type TableDescription,
  type TableName,
  type TablePlace,
} from '@athanor/core';
import { literal, quote } from '../syntax.js';
import { alterInPlace } from './alter-object.js';
import { createSequence, numberingClause, ownSequence } from './numbering.js';

/** The narrowest type that holds the range. */
function integerName({ bits = 32, unsigned }: ColumnType['details']): string {
  const needed = unsigned ? bits + 1 : bits;
  return needed <= 16 ? 'smallint' : needed <= 32 ? 'integer' : 'bigint';
}

const withDigits = (name: string, digits: number | 'max'): string => (digits === 'max' ? name : `${name}(${digits})`);

/** A block that ignores one error, for statements that have no `if not exists`. */
const ignoring = (condition: string, statement: string): string =>
  `do ${literal(`begin ${statement}; exception when ${condition} then null; end`)}`;

function nativeEnums(tables: readonly Table[]): Map<string, readonly string[]> {
  const types = tables.flatMap(({ columns }) =>
    columns.map(({ type }) => storedType(storedType(type).details.element ?? type).details),
  );
  return new Map(types.flatMap(({ nativeName, values = [] }) => (nativeName ? [[nativeName, values]] : [])));
}

/** PostgreSQL's DDL. */
export class PostgresDdl extends DdlCompiler {
  protected override readonly features: readonly SchemaFeature[] = [
    'comments',
    'index methods',
    'operator classes',
    'a collation in an index',
    'the place of nulls in an index',
    'index parameters',
    'included columns',
    'nulls not distinct',
    'deferrable keys',
    'deferrable foreign keys',
    'match full',
    'onDeleteColumns',
    'unvalidated foreign keys',
  ];

  protected builtInTypeName({ family, details }: ColumnType): string {
    switch (family) {
      case 'array':
        return `${this.typeName(details.element!)}[]`;
      case 'enum':
        return details.nativeName ? this.compiler.identifier(details.nativeName) : 'text';
      case 'integer':
        return integerName(details);
      case 'double':
        return details.bits === 32 ? 'real' : 'double precision';
      case 'decimal':
        return details.precision === undefined ? 'numeric' : `numeric(${details.precision},${details.scale})`;
      case 'varchar':
        return `${details.fixed ? 'char' : 'varchar'}(${details.length})`;
      case 'timestamp':
        return withDigits(details.zone === false ? 'timestamp' : 'timestamptz', details.secondDigits ?? 3);
      case 'time':
        return withDigits('time', details.secondDigits ?? 0);
      case 'json':
        return details.binary === false ? 'json' : 'jsonb';
      case 'blob':
        return 'bytea';
      default:
        return family;
    }
  }

  protected autoIncrement(column: TableColumn): string {
    return ` ${numberingClause(this.numberingOf(column))}`;
  }

  override numberingOf({ definition: { numbering }, table }: TableColumn): ColumnDescription['numbering'] {
    if (numbering?.sequence === undefined) return numbering;
    const sequence = this.constraintName(table, { name: numbering.sequence, columns: [] });
    return { ...numbering, sequence, schema: this.compiler.locate(table).schema };
  }

  override isStored({ definition }: TableColumn): boolean {
    // Before version 18 a computed column is always stored, which gives the same answers.
    return !definition.computed?.virtual;
  }

  override beforeTable({ columns }: Pick<TableDescription, 'columns'>): string[] {
    return columns.flatMap(createSequence);
  }

  override afterTable(table: TablePlace & Partial<TableDescription>): string[] {
    const { schema, columns = [], indexes = [] } = table;
    const name = this.compiler.qualified(table);
    const comments: (readonly [string, string | undefined])[] = [
      [`table ${name}`, table.comment],
      ...columns.map((column) => [`column ${name}.${quote(column.name)}`, column.comment] as const),
      ...indexes.map(
        (index) => [`index ${this.compiler.qualified({ schema, name: index.name })}`, index.comment] as const,
      ),
    ];
    return [
      ...columns.flatMap((column) => ownSequence(name, column)),
      ...comments.flatMap(([subject, text]) => (text ? [this.commentOn(subject, text)] : [])),
    ];
  }

  /** Sets a comment, or removes it. */
  commentOn(subject: string, text: string | undefined): string {
    return `comment on ${subject} is ${text ? literal(text) : 'null'}`;
  }

  override createObject(statements: readonly string[], head: ObjectHead | undefined): string[] {
    // A function that a table calls is created before the tables that it reads.
    const unchecked = head?.kind === 'function' || head?.kind === 'procedure';
    return unchecked ? ['set local check_function_bodies = off', ...statements] : [...statements];
  }

  override alterObject(from: readonly string[], to: readonly string[]): string[] | undefined {
    return alterInPlace(from, to);
  }

  override dropObject(head: ObjectHead): string[] {
    const { kind, text, table, parameters, partitionOf } = head;
    if (parameters) return [`drop ${kind} ${text}(${parameters.join(', ')})`];
    // A foreign key to the whole table would keep the partition from being dropped.
    if (partitionOf) return [`alter table ${partitionOf.text} detach partition ${text}`, ...super.dropObject(head)];
    if (kind === 'index') return [`drop index ${table?.text.includes('.') ? `${quote(table.schema!)}.` : ''}${text}`];
    return table && kind !== 'constraint' ? [`drop ${kind} ${text} on ${table.text}`] : super.dropObject(head);
  }

  override createSchema(name: string): string {
    // `if not exists` would need the right to create one even where it does exist.
    const quoted = this.compiler.identifier(name);
    return `do ${literal(`begin if to_regnamespace(${literal(quoted)}) is null then create schema ${quoted}; end if; end`)}`;
  }

  /** Creates an enum type unless it exists. */
  createEnum(name: string, values: readonly string[]): string {
    return ignoring(
      'duplicate_object',
      `create type ${this.compiler.identifier(name)} as enum (${values.map(literal).join(', ')})`,
    );
  }

  override beforeCreate(tables: readonly Table[]): string[] {
    return [
      ...super.beforeCreate(tables),
      ...[...nativeEnums(tables)].map(([name, values]) => this.createEnum(name, values)),
    ];
  }

  override afterDrop(tables: readonly Table[]): string[] {
    return [...nativeEnums(tables).keys()].map((name) =>
      ignoring('dependent_objects_still_exist', `drop type if exists ${this.compiler.identifier(name)}`),
    );
  }
}

const quotedName = ({ schema, name }: TableName): string =>
  schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;

/** Volatile only in that they give another value each time. */
const HARMLESS = ['random', 'clock_timestamp', 'timeofday', 'gen_random_uuid', 'uuidv4', 'uuidv7', 'pg_sleep'];

export const catalog: Catalog = {
  functionsWithEffects: (names) =>
    sql`select 1 from pg_proc where provolatile = 'v' and lower(proname) in (${sql.join(names)})
      and not (pronamespace = 'pg_catalog'::regnamespace and proname::text in (${sql.join(HARMLESS)})) limit 1`,
  tableExists: (table) =>
    sql`select 1 from pg_class where oid = to_regclass(${quotedName(table)}) and relkind in ('r', 'p', 'f', 'v', 'm')`,
  foreignKeysTo: (table) =>
    sql`select n.nspname, pg_table_is_visible(t.oid), t.relname, k.conname
      from pg_constraint k join pg_class t on t.oid = k.conrelid join pg_namespace n on n.oid = t.relnamespace
      where k.contype = 'f' and k.conparentid = 0 and k.confrelid = to_regclass(${quotedName(table)})`,
};

/** Moves an identity's sequence past the largest key, as SQLite and MySQL do by themselves. It never moves one back. */
export function advanceCounter(column: TableColumn, table: TableName): Executable {
  const source = table.schema === undefined ? sql.identifier(table.name) : sql.identifier(table.schema, table.name);
  return sql`select setval(counter, top)
    from (select pg_get_serial_sequence(${quotedName(table)}, ${column.name})::regclass as counter, max(${sql.identifier(column.name)}) as top from ${source}) as keys
    where case when has_sequence_privilege(counter, 'update') and has_sequence_privilege(counter, 'usage, select')
      and (select seqincrement > 0 from pg_sequence where seqrelid = counter)
      then top > coalesce(pg_sequence_last_value(counter), nextval(counter)) end`;
}
