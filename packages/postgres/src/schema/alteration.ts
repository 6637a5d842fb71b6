import { isDeepStrictEqual } from 'node:util';
import {
  type Alteration,
  type ColumnDescription,
  type ConstraintDescription,
  createTableText,
  type DdlCompiler,
  type EnumDescription,
  type Executor,
  groupConstraints,
  type SchemaChange,
  type SchemaStep,
  SchemaWriter,
  sql,
  sqlText,
  type TableDescription,
  type TablePlace,
} from '@athanor/core';
import type { PostgresDdl } from '../ddl/ddl.js';
import { alterNumbering, numberingClause } from '../ddl/numbering.js';
import { literal } from '../syntax.js';
import { alterAroundDependents } from './dependents.js';
import { parametersIn } from './index-text.js';
import { reflection } from './reflection.js';

const isEnum = ({ type }: ColumnDescription): boolean => (type.details.element ?? type).family === 'enum';
function isText({ type }: ColumnDescription): boolean {
  const { family, details } = type.details.element ?? type;
  return (family === 'text' || family === 'varchar') && (details.native?.name ?? 'citext') === 'citext';
}

/** A table's storage parameters, and a key for the rest of its options, which are fixed when it is created. */
function optionsIn(options = ''): { parameters: Record<string, string | number>; fixed: string } {
  const tokens = sqlText.tokenize(options, {});
  const parameters = parametersIn(createTableText.takeClause(tokens, 'with', 1)?.[0]);
  return { parameters, fixed: sqlText.expressionKey(sqlText.textOf(tokens), {}) };
}

class PostgresWriter extends SchemaWriter {
  declare protected readonly ddl: PostgresDdl;
  // It depends on the column.
  protected readonly numbering = '';

  override steps(change: SchemaChange): SchemaStep[] {
    if (change.kind === 'createEnum') return [this.#createEnum(change.type)];
    if (change.kind === 'dropEnum') return [`drop type ${this.quote(change.type.name)}`];
    if (change.kind === 'addColumn') {
      const table = { ...change.table, columns: [change.column] };
      return [...this.ddl.beforeTable(table), ...super.steps(change), ...this.ddl.afterTable(table)];
    }
    if (change.kind === 'alterColumn' && change.inViews) {
      const { schema, name } = change.table;
      const head = this.alter(change.table, 'alter column ');
      return super
        .steps(change)
        .map((step) =>
          typeof step === 'string' && step.startsWith(`${head}${this.quote(change.to.name)} type `)
            ? { rebuild: name, ...(schema && { schema }), edits: [{ alterColumn: step.slice(head.length) }] }
            : step,
        );
    }
    return change.kind === 'alterEnum' ? this.#alterEnum(change) : super.steps(change);
  }

  protected override column(column: ColumnDescription): string {
    return column.autoIncrement ? `${super.column(column)} ${numberingClause(column.numbering)}` : super.column(column);
  }

  protected override addConstraint(table: TableDescription, item: ConstraintDescription): SchemaStep[] {
    const { schema, name } = table;
    const indexes = item.kind === 'index' ? [item] : [];
    return [...super.addConstraint(table, item), ...this.ddl.afterTable({ schema, name, indexes })];
  }

  protected override alterTable({ table, from, to }: Extract<SchemaChange, { kind: 'alterTable' }>): SchemaStep[] {
    const [old, next] = [optionsIn(from.options), optionsIn(to.options)];
    if (old.fixed !== next.fixed) {
      const mend = `Give it the sqlOptions that it has (${from.options ?? 'none'}), or move its rows to a new table.`;
      this.ddl.compiler.refuse(`a change to how ${table.name} inherits or is partitioned`, mend);
    }
    const set = Object.entries(next.parameters).filter(([name, value]) => old.parameters[name] !== value);
    const reset = Object.keys(old.parameters).filter((name) => !(name in next.parameters));
    const steps = [
      set.length > 0 &&
        this.alter(table, `set (${set.map(([name, value]) => `${name} = ${literal(value)}`).join(', ')})`),
      reset.length > 0 && this.alter(table, `reset (${reset.join(', ')})`),
      from.comment !== to.comment && this.ddl.commentOn(`table ${this.place(table)}`, to.comment),
    ];
    return steps.filter((step) => step !== false);
  }

  protected alterColumn(table: TablePlace, from: ColumnDescription, to: ColumnDescription): SchemaStep[] {
    const name = this.quote(to.name);
    if (to.computed && to.computed.sql !== from.computed?.sql)
      return [this.alter(table, `drop column ${name}, add column ${this.column(to)}`)];
    const retyped = from.sqlType !== to.sqlType || from.collation !== to.collation;
    const newDefault = retyped || from.default !== to.default;
    const actions = [
      from.computed && !to.computed && 'drop expression',
      newDefault && from.default !== undefined && 'drop default',
      retyped && `type ${[to.sqlType, to.collation, this.#using(from, to)].filter(Boolean).join(' ')}`,
      from.nullable !== to.nullable && `${to.nullable ? 'drop' : 'set'} not null`,
      newDefault && to.default !== undefined && `set default ${to.default}`,
    ];
    const numbering = alterNumbering(this.place(table), from, to);
    return [
      ...numbering.before,
      ...actions.flatMap((action) => (action ? [this.alter(table, `alter column ${name} ${action}`)] : [])),
      ...numbering.after,
      ...(from.comment === to.comment ? [] : [this.ddl.commentOn(`column ${this.place(table)}.${name}`, to.comment)]),
    ];
  }

  /** An explicit cast to a string of some length would cut in silence, so those go through text and are assigned. */
  #using(from: ColumnDescription, to: ColumnDescription): string | undefined {
    const name = this.quote(to.name);
    const text = to.type.family === 'array' ? 'text[]' : 'text';
    if (to.computed || (isText(from) && isText(to))) return undefined;
    // A cast would write bytes as hex digits, and read backslashes as escapes.
    if (from.type.family === 'blob' && isText(to)) return `using convert_from(${name}, 'UTF8')`;
    if (isText(from) && to.type.family === 'blob') return `using convert_to(${name}, 'UTF8')`;
    if (isText(to)) return `using ${name}::${text}`;
    if (isEnum(from) || isEnum(to)) return `using ${name}::${text}::${to.sqlType}`;
    // So would one to a string of bits.
    if (to.type.details.native?.name === 'bit') return `using ${name}::varbit`;
    const isAssignable = from.type.family === to.type.family && to.type.family !== 'custom' && !to.type.details.native;
    return isAssignable ? undefined : `using ${name}::${to.sqlType}`;
  }

  #createEnum({ name, values }: EnumDescription): string {
    return `create type ${this.quote(name)} as enum (${values.map(literal).join(', ')})`;
  }

  #alterEnum({ from, to, uses, usedAtOnce }: Extract<SchemaChange, { kind: 'alterEnum' }>): SchemaStep[] {
    const type = this.quote(to.name);
    const kept = to.values.filter((value) => from.values.includes(value));
    // A member that is added in place cannot be used until the transaction commits.
    if (!usedAtOnce && JSON.stringify(kept) === JSON.stringify(from.values)) {
      return to.values.flatMap((value, i) => {
        const next = to.values.slice(i).find((other) => kept.includes(other));
        const place = next === undefined ? '' : ` before ${literal(next)}`;
        return next === value ? [] : [`alter type ${type} add value ${literal(value)}${place}`];
      });
    }
    const aside = this.quote('athanor_old_enum');
    const statements = [
      `alter type ${type} rename to ${aside}`,
      this.#createEnum(to),
      ...uses.flatMap(
        ({ table, column }) => this.alterColumn(table, { ...column, sqlType: aside }, column) as string[],
      ),
      `drop type ${aside}`,
    ];
    return [{ rebuild: to.name, edits: statements.map((statement) => ({ alterEnum: statement })) }];
  }
}

function conform(declared: TableDescription, live: TableDescription | undefined): TableDescription {
  const columns = declared.columns.map((column) => {
    // One that is not declared virtual may be either.
    const stored = live?.columns.find(({ name }) => name === column.name)?.computed?.stored ?? true;
    return column.computed?.stored ? { ...column, computed: { ...column.computed, stored } } : column;
  });
  const agrees =
    declared.options !== undefined && isDeepStrictEqual(optionsIn(declared.options), optionsIn(live?.options));
  return { ...declared, columns, options: agrees ? live?.options : declared.options };
}

async function respell(connection: Executor, table: TableDescription, ddl: DdlCompiler): Promise<TableDescription> {
  const place = { schema: 'pg_temp', name: 'athanor_respelt' };
  const columns = table.columns.map((column) => ({ ...column, autoIncrement: false }));
  const constraints = groupConstraints([...table.checks, ...table.indexes]);
  const copy = { ...table, ...place, columns, ...constraints, triggers: [], options: undefined };
  try {
    for (const statement of new PostgresWriter(ddl).createTable(copy)) await connection.run(sql.raw(statement));
    return (await reflection.read(connection, place)).tables[0]!;
  } finally {
    await connection.run(sql`drop table if exists ${sql.identifier(place.schema, place.name)}`);
  }
}

const lockKey = (name: string): ReturnType<typeof sql> => sql`('x' || left(md5(${name}::text), 16))::bit(64)::bigint`;

export const alteration: Alteration = {
  steps: (change, ddl) => new PostgresWriter(ddl).steps(change),
  conform,
  respell,
  rebuild: alterAroundDependents,
  lock: {
    tryAcquire: async (connection, name) =>
      (await connection.run(sql`select pg_try_advisory_lock(${lockKey(name)})`)).rows[0]?.[0] === true,
    release: async (connection, name) => void (await connection.run(sql`select pg_advisory_unlock(${lockKey(name)})`)),
  },
};
