import {
  type ConstraintDescription,
  constraintsOf,
  type IndexDescription,
  type IndexTerm,
  type TableDescription,
} from '@athanor/core';
import type { DiffContext, Spellings } from './context.js';
import { constraintKey } from './likeness.js';
import { listedColumns } from './names.js';
import type { TablePair } from './pairing.js';

/** The database's constraints, by the declared ones that they fulfil. */
export function matchConstraints(
  pair: TablePair,
  current: TableDescription,
  spellings: Spellings,
  { lexicon }: DiffContext,
): Map<ConstraintDescription, ConstraintDescription> {
  const { primaryKeyConstraint, uniques, indexes, foreignKeys, checks } = pair.table;
  const chosenNames = [primaryKeyConstraint, ...uniques, ...indexes, ...foreignKeys, ...checks].map(({ name }) => name);
  const declared = constraintsOf(spellings[0]!);
  const matches = new Map<ConstraintDescription, ConstraintDescription>();
  for (const byName of [true, false]) {
    for (const item of declared.filter((other) => !matches.has(other))) {
      const forms = spellings
        .flatMap(constraintsOf)
        .filter((form) => form.kind === item.kind && form.name === item.name);
      const keys = forms.map((form) => constraintKey(form, lexicon));
      const nameFits = ({ name, kind }: ConstraintDescription): boolean => {
        if (name === item.name || byName) return name === item.name;
        // The index that MySQL makes for a foreign key comes and goes, so it cannot stand for a declared one.
        if (kind === 'index' && current.foreignKeys.some((key) => key.name === name)) return false;
        return (
          name === undefined || !(chosenNames.includes(item.name) || declared.some((other) => other.name === name))
        );
      };
      const match = constraintsOf(current).find(
        (other) =>
          nameFits(other) && ![...matches.values()].includes(other) && keys.includes(constraintKey(other, lexicon)),
      );
      if (match) matches.set(item, match);
    }
  }
  return matches;
}

/** Whether an index has none of the options that an earlier declaration of it could have left out. */
function isPlainIndex({
  statement,
  using,
  include,
  with: parameters,
  nullsNotDistinct,
  terms,
}: IndexDescription): boolean {
  const isPlainTerm = ({ prefix, collation, operatorClass, nulls }: IndexTerm): boolean =>
    !(prefix || collation || operatorClass || nulls);
  return !(statement || using || include || parameters || nullsNotDistinct) && terms.every(isPlainTerm);
}

/** Whether a constraint has the name that Athanor gives one that is declared without. */
export function hasGivenName(item: ConstraintDescription, { name: table, columns }: TableDescription): boolean {
  if (item.kind === 'primaryKey') return true;
  if (item.kind === 'check') return columns.some(({ name }) => item.name === `${table}_${name}_check`);
  if (item.kind === 'index' && !isPlainIndex(item)) return false;
  const suffix = { unique: 'key', index: 'idx', foreignKey: 'fkey' }[item.kind];
  return item.name === [table, ...listedColumns(item), suffix].join('_');
}
