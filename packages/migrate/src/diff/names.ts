import { type ConstraintDescription, type Lexicon, sqlText, type TablePlace } from '@athanor/core';

/** What options and messages call a table. */
export const labelOf = ({ schema, name }: TablePlace): string => (schema === undefined ? name : `${schema}.${name}`);

export const samePlace = (a: TablePlace, b: TablePlace): boolean => a.schema === b.schema && a.name === b.name;

/** The columns that a constraint or an index lists. Expressions are passed over. */
export function listedColumns(item: ConstraintDescription): readonly string[] {
  if (item.kind === 'check') return [];
  return item.kind === 'index' ? item.terms.flatMap((term) => ('column' in term ? [term.column] : [])) : item.columns;
}

/** A constraint's name, or for one that has none, what it is. */
export function nameOf(item: ConstraintDescription): string {
  if (item.kind === 'primaryKey') return 'primaryKey';
  return item.name ?? `${item.kind}(${item.kind === 'check' ? item.sql : listedColumns(item).join(',')})`;
}

/** Whether a constraint or an index depends on a column. */
export function touches(item: ConstraintDescription, column: string, lexicon: Lexicon): boolean {
  const inIndex =
    item.kind === 'index' ? [item.where, ...item.terms.map((term) => ('sql' in term ? term.sql : ''))] : [];
  const texts = item.kind === 'check' ? [item.sql] : inIndex;
  const carried = ('include' in item && item.include) || [];
  return (
    [...listedColumns(item), ...carried].includes(column) ||
    texts.some((text) => text && sqlText.mentions(text, column, lexicon))
  );
}
