import {
  type Alteration,
  type ColumnDescription,
  type ConstraintDescription,
  DatabaseError,
  type Dialect,
  type Executor,
  type IndexDescription,
  isNumeric,
  type SchemaChange,
  type SchemaStep,
  SchemaWriter,
  sql,
  sqlText,
  type TableDescription,
  type TableEdit,
  type TablePlace,
} from '@athanor/core';
import { inTable } from '../ddl.js';
import { grammar, isRowidType } from './grammar.js';
import { rebuild } from './rebuild.js';
import { schemaEntries } from './reflection.js';
import { typeOf } from './types.js';

const rebuilt = ({ schema, name }: TablePlace, edit: TableEdit): SchemaStep[] => [
  { rebuild: name, ...(schema && { schema }), edits: [edit] },
];

class SqliteWriter extends SchemaWriter {
  // It goes with the primary key.
  protected readonly numbering = '';

  override steps(change: SchemaChange): SchemaStep[] {
    if (change.kind !== 'addColumn') return super.steps(change);
    const { computed, nullable, default: fallback } = change.column;
    const inPlace = fallback === undefined ? nullable : sqlText.literalOf(fallback, grammar) !== undefined;
    return inPlace && !computed
      ? super.steps(change)
      : rebuilt(change.table, { addColumn: this.column(change.column) });
  }

  protected override alterTable({ table, to }: Extract<SchemaChange, { kind: 'alterTable' }>): SchemaStep[] {
    return rebuilt(table, { options: to.options ?? '' });
  }

  protected alterColumn(table: TablePlace, from: ColumnDescription, to: ColumnDescription): SchemaStep[] {
    const steps = rebuilt(table, { alterColumn: this.column(to) });
    if (to.computed) return steps;
    // Other databases refuse a value that is not of the new type. SQLite would keep it, and it could not then be read.
    const name = this.quote(to.name);
    const guard = (condition: string, kind: string): SchemaStep => ({
      refuseIf: `select 1 from ${this.place(table)} where ${condition} limit 1`,
      because: `${table.name}.${to.name} holds values that are not ${kind}. Change them first.`,
    });
    if (isNumeric(to.type) && !isNumeric(from.type))
      return [guard(`cast(${name} as numeric) <> ${name}`, 'numbers'), ...steps];
    if (to.type.family === 'json' && from.type.family !== 'json')
      return [guard(`${name} is not null and not json_valid(${name})`, 'JSON'), ...steps];
    return steps;
  }

  protected override constraint(
    table: TableDescription,
    item: Exclude<ConstraintDescription, IndexDescription>,
  ): string {
    if (item.kind === 'foreignKey') return super.constraint(table, { ...item, target: { name: item.target.name } });
    const text = super.constraint(table, item);
    const numbered =
      item.kind === 'primaryKey' &&
      table.columns.some(({ name, autoIncrement }) => autoIncrement && name === item.columns[0]);
    return numbered ? text.replace(/\)([^)]*)$/, ' autoincrement)$1') : text;
  }

  protected override indexTarget({ schema, name }: TablePlace, index: string): string {
    return `${this.place({ schema, name: index })} on ${this.quote(name)}`;
  }

  protected override addConstraint(table: TableDescription, item: ConstraintDescription): SchemaStep[] {
    if (item.kind === 'index') return super.addConstraint(table, item);
    return rebuilt(table, { addConstraint: this.constraint(table, item) });
  }

  protected override dropConstraint(table: TableDescription, item: ConstraintDescription): SchemaStep[] {
    if (item.kind === 'index') return super.dropConstraint(table, item);
    return rebuilt(table, { dropConstraint: this.constraint(table, item) });
  }
}

function storedIn(options: string | undefined, column: ColumnDescription): ColumnDescription {
  const sqlType = inTable(column.sqlType, options);
  return sqlType === column.sqlType || column.type.family === 'custom'
    ? column
    : { ...column, sqlType, type: typeOf(sqlType) };
}

/** A lone integer key is numbered whether or not it is declared to be, and all integers have 64 bits. */
function conform(declared: TableDescription, live: TableDescription | undefined): TableDescription {
  const key = declared.primaryKey?.columns ?? [];
  const isWhole = ({ type }: ColumnDescription): boolean => type.family === 'integer' || type.family === 'bigint';
  const optionsKey = (text = ''): string => (text.toLowerCase().match(/\w+/g) ?? []).sort().join();
  const options =
    optionsKey(declared.options ?? live?.options) === optionsKey(live?.options) ? live?.options : declared.options;
  const stored = declared.columns.map((column) => storedIn(options, column));
  const columns = stored.map((column) => {
    const old = live?.columns.find(({ name }) => name === column.name);
    if (!old || !isWhole(old) || !isWhole(column) || (column.autoIncrement && !isRowidType(old.sqlType))) return column;
    const autoIncrement = column.autoIncrement || (old.autoIncrement && key.length === 1 && key[0] === column.name);
    return { ...column, sqlType: old.sqlType, type: old.type, autoIncrement };
  });
  return { ...declared, columns, options };
}

async function faults(connection: Executor): Promise<Map<string, number>> {
  const found = new Map<string, number>();
  const attempt = async (subject: string, work: () => Promise<unknown>): Promise<void> => {
    await work().catch((error) => {
      if (!(error instanceof DatabaseError)) throw error;
      // The program that owns the file may give its connections functions and collations of its own.
      if (!/no such (function|collation|module)/.test(error.message)) found.set(subject, 1);
    });
  };
  const tables = await connection.execute(
    sql<{ schema: string; name: string; type: string }>`select schema, name, type from pragma_table_list`,
  );
  // Counted over all tables, since a rename would make an old fault look new.
  let orphans = 0;
  let mismatches = 0;
  for (const { schema, name, type } of tables) {
    if (type === 'view') {
      const query = sql`select * from ${sql.identifier(schema, name)} limit 0`;
      await attempt(`the view ${name} no longer works`, async () => connection.run(query));
    } else if (type === 'table') {
      const query = sql<{ n: number }>`select count(*) as n from pragma_foreign_key_check(${name}, ${schema})`;
      const rows = await connection.execute(query).catch((error) => {
        if (!/foreign key mismatch/.test(error.message)) throw error;
        mismatches++;
      });
      orphans += rows?.[0]?.n ?? 0;
    }
  }
  found.set('some rows refer to a parent that does not exist (ON DELETE does not run in a SQLite migration)', orphans);
  return found.set('a foreign key points at columns that are not a unique key', mismatches);
}

/** `inMemory` makes the dialect of a new, empty database. */
export function alterationFor(inMemory: (() => Dialect) | undefined): Alteration {
  return {
    steps: (change, ddl) => new SqliteWriter(ddl).steps(change),
    conform,
    rebuild,
    faults,
    ...(inMemory && {
      rehearsal: async (connection: Executor) => ({
        dialect: inMemory(),
        statements: (await schemaEntries(connection)).map((entry) => entry.sql),
      }),
    }),
    // With foreign keys on, dropping a table would run the ON DELETE of its children. A transaction cannot change this.
    session: {
      before: ['pragma foreign_keys = off'],
      after: ['pragma foreign_keys = on'],
    },
  };
}
