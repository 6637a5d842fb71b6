import {
  type ColumnText,
  type ConstraintDescription,
  type CreateTableText,
  createTableText,
  SchemaError,
  sqlText,
  type TableClause,
  type TableEdit,
} from '@athanor/core';
import { inTable } from '../ddl.js';
import { grammar, isRowidType, sameName } from './grammar.js';

/** The clauses that a new definition of a column replaces. Its constraints stay. */
const REPLACED = ['not', 'null', 'default', 'generated', 'as', 'collate'];

const clauseOf = (text: string): TableClause => createTableText.parseClause(sqlText.tokenize(text, grammar));
const columnOf = (text: string): ColumnText => createTableText.parseColumn(sqlText.tokenize(text, grammar), grammar);

/** What tells a constraint from the table's others. Most have no name in SQLite. */
function identity(item: ConstraintDescription | undefined): string | undefined {
  if (!item || item.kind === 'index') return undefined;
  if (item.kind === 'check') return sqlText.expressionKey(item.sql, grammar);
  const target = item.kind === 'foreignKey' && item.target.name;
  return JSON.stringify([item.kind, item.columns, target]).toLowerCase();
}

function drifted(table: string, problem: string): never {
  throw new SchemaError(
    `The table ${table} ${problem}, so it is not as this migration expects. Compare it with the migration's file.`,
    'SCHEMA_DRIFT',
  );
}

function dropConstraint(table: CreateTableText, text: string, name: string): CreateTableText {
  const wanted = identity(createTableText.constraintIn(clauseOf(text)));
  const fitting = [
    ...table.constraints.filter((clause) => identity(createTableText.constraintIn(clause)) === wanted),
    ...table.columns.flatMap((column) =>
      column.clauses.filter((clause) => identity(createTableText.constraintIn(clause, column.name)) === wanted),
    ),
  ];
  const gone = fitting.find((clause) => sameName(clause.name, clauseOf(text).name)) ?? fitting[0];
  if (!gone || wanted === undefined) drifted(name, `has no ${text}`);
  const without = (clauses: readonly TableClause[]): TableClause[] => clauses.filter((clause) => clause !== gone);
  return {
    ...table,
    constraints: without(table.constraints),
    columns: table.columns.map((column) => ({ ...column, clauses: without(column.clauses) })),
  };
}

function alterColumn(table: CreateTableText, next: ColumnText, name: string): CreateTableText {
  const old = table.columns.find((column) => sameName(column.name, next.name));
  if (!old) drifted(name, `has no column ${next.name}`);
  // Only an integer key may have the keyword.
  const unnumbered = (clause: TableClause, column?: string): TableClause => {
    const key = createTableText.constraintIn(clause, column);
    const affected = key?.kind === 'primaryKey' && sameName(key.columns[0], old.name) && !isRowidType(next.sqlType);
    return affected ? clauseOf(clause.text.replace(/ autoincrement\b/i, '')) : clause;
  };
  const kept = old.clauses.filter(({ keyword }) => !REPLACED.includes(keyword));
  // A `not null` that stays may have a name, or an ON CONFLICT.
  const required = old.clauses.find(({ keyword }) => keyword === 'not');
  const fresh = next.clauses.map((clause) => (clause.keyword === 'not' && required) || clause);
  const clauses = [...fresh, ...kept.map((clause) => unnumbered(clause, old.name))];
  return {
    ...table,
    columns: table.columns.map((column) => (column === old ? { ...next, name: old.name, clauses } : column)),
    constraints: table.constraints.map((clause) => unnumbered(clause)),
  };
}

/** Applies one edit to a table's own text, so that whatever the edit does not name stays as it was written. */
export function editTable(table: CreateTableText, edit: TableEdit, name: string): CreateTableText {
  if ('addColumn' in edit) return { ...table, columns: [...table.columns, columnOf(edit.addColumn)] };
  if ('options' in edit) {
    const columns = table.columns.map((column) => ({ ...column, sqlType: inTable(column.sqlType, edit.options) }));
    return { ...table, columns, options: edit.options };
  }
  if ('alterColumn' in edit) return alterColumn(table, columnOf(edit.alterColumn), name);
  if ('addConstraint' in edit) return { ...table, constraints: [...table.constraints, clauseOf(edit.addConstraint)] };
  if ('dropConstraint' in edit) return dropConstraint(table, edit.dropConstraint, name);
  throw new SchemaError(`The rebuild of ${name} has an edit that is not known: ${JSON.stringify(edit)}.`);
}
