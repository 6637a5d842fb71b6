import type { TableGrammar } from '@athanor/core';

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

/** SQLite matches names without regard to case. */
export const sameName = (a: string | undefined, b: string | undefined): boolean =>
  a?.toLowerCase() === b?.toLowerCase();

/** Whether a type makes a lone primary key stand for the row's own number. */
export const isRowidType = (sqlType: string): boolean => sameName(sqlType, 'integer');
