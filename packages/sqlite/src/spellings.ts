import { type ColumnType, type Compiler, storedType } from '@athanor/core';

// A column that holds its values in another program's spelling is read through an expression that gives ours. All that
// compares, sorts or groups it then sees plain values.

/** Maps each of two values to another, and leaves any third as it is. */
function mapped(sql: string, from: readonly unknown[], to: readonly unknown[], c: Compiler): string {
  const { literal } = c.dialect.syntax;
  return `case ${sql} ${from.map((value, i) => `when ${literal(value)} then ${literal(to[i])}`).join(' ')}`;
}

/** The SQL that reads a column of a type. */
export function asRead(column: string, type: ColumnType, c: Compiler): string {
  const { spelling, letters, storage } = storedType(type).details;
  if (spelling) return `${mapped(column, spelling, [1, 0], c)} else ${column} end`;
  if (letters === 'mixed') return `lower(${column})`;
  return storage === 'mixed' && !c.inline ? `athanor_instant(${column})` : column;
}

/** The SQL that writes a truth value to a column with its own spelling. */
export function asSpelt(value: string, spelling: readonly unknown[], c: Compiler): string {
  return `${mapped(value, [1, 0], spelling, c)} end`;
}
