import type { ColumnDescription } from '@athanor/core';
import type { DiffContext, Spellings } from './context.js';
import { computedKey, defaultKey, typeKey } from './likeness.js';
import type { TablePair } from './pairing.js';

/** A declared column, with the database's own text for each part of it that does not differ. */
export function wantedColumn(
  pair: TablePair,
  old: ColumnDescription,
  spellings: Spellings,
  { lexicon }: DiffContext,
): ColumnDescription {
  const forms = spellings.map(({ columns }) => columns.find(({ name }) => name === old.name)!);
  const column = forms[0]!;
  const declared = pair.table.columns.find(({ name }) => name === old.name)!;
  const holds = (key: (form: ColumnDescription) => unknown): boolean => forms.some((form) => key(form) === key(old));
  const members =
    declared.type.details.nativeName && column.type.family === 'enum' ? undefined : declared.type.details.values;
  const isText = ({ type }: ColumnDescription): boolean => type.family === 'text' || type.family === 'varchar';
  const sameType =
    holds(({ type }) => typeKey(type, lexicon)) ||
    typeKey(declared.type, lexicon) === typeKey(old.type, lexicon) ||
    (members !== undefined &&
      isText(old) &&
      members.every((member) => member.length <= (old.type.details.length ?? Infinity)));
  // A default that the program computes says nothing against one that the database has.
  const sameDefault =
    holds((form) => defaultKey(form, lexicon)) || (declared.default?.source === 'function' && sameType);
  return {
    ...column,
    ...(sameType && { sqlType: old.sqlType, type: old.type }),
    ...(sameDefault && { default: old.default }),
    ...(holds((form) => computedKey(form, lexicon)) && { computed: old.computed }),
    collation: sameType || isText(column) ? old.collation : undefined,
    extra: old.extra,
  };
}

/** Whether a column from `wantedColumn` needs no change. */
export const sameColumn = (a: ColumnDescription, b: ColumnDescription): boolean =>
  a.sqlType === b.sqlType &&
  a.nullable === b.nullable &&
  a.default === b.default &&
  a.computed === b.computed &&
  !a.autoIncrement === !b.autoIncrement &&
  a.extra === b.extra;
