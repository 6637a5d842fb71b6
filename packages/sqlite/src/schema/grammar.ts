import { type ColumnText, type CreateTableText, createTableText, sqlText, type TableGrammar } from '@athanor/core';

export const grammar: TableGrammar = {
  brackets: true,
  clauses: [
    'constraint',
    'primary',
    'not',
    'null',
    'unique',
    'check',
    'default',
    'collate',
    'references',
    'generated',
    'as',
  ],
  constraints: ['constraint', 'primary', 'unique', 'check', 'foreign'],
};

const folded = (name: string | undefined): string | undefined => name?.replace(/[A-Z]+/g, (run) => run.toLowerCase());

/** SQLite matches names without regard to the case of ASCII letters. */
export const sameName = (a: string | undefined, b: string | undefined): boolean => folded(a) === folded(b);

/** Whether a type makes a lone primary key stand for the row's own number. */
export const isRowidType = (sqlType: string): boolean => sameName(sqlType, 'integer');

/** The column that stands for the row's own number, if the table has one. */
export function rowidColumn({ columns, constraints, options }: CreateTableText): ColumnText | undefined {
  if (/without rowid/i.test(options)) return undefined;
  const key = constraints
    .map((clause) => createTableText.constraintIn(clause))
    .find((item) => item?.kind === 'primaryKey');
  const listed = key?.kind === 'primaryKey' && key.columns.length === 1 ? key.columns[0] : undefined;
  // By an old quirk, `primary key desc` on the column itself makes an ordinary key.
  const isKey = ({ name, clauses }: ColumnText): boolean =>
    sameName(name, listed) ||
    clauses.some(({ keyword, tokens }) => keyword === 'primary' && sqlText.keywordOf(tokens[2]) !== 'desc');
  return columns.find((column) => isKey(column) && isRowidType(column.sqlType));
}
