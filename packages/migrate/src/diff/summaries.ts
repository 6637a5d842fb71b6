import { type Lexicon, type SchemaChange, sqlText, type TableDescription } from '@athanor/core';
import { needsValue } from './losses.js';
import { columnChanges } from './match-columns.js';
import { labelOf, nameOf, samePlace } from './names.js';

const KINDS = {
  primaryKey: 'primary key',
  unique: 'unique',
  foreignKey: 'foreign key',
  check: 'check',
  index: 'index',
};

/** A change in a few words. */
export function summarize(change: SchemaChange): string {
  const verb = /^[a-z]+/.exec(change.kind)![0];
  switch (change.kind) {
    case 'createTable':
    case 'dropTable':
      return `${verb} table ${labelOf(change.table)}`;
    case 'alterTable': {
      const { table, from, to } = change;
      const parts = [
        from.options !== to.options && (to.options ?? 'no options'),
        from.comment !== to.comment && 'comment',
      ];
      return `alter table ${labelOf(table)}: ${parts.filter(Boolean).join(', ')}`;
    }
    case 'renameTable':
      return `rename table ${labelOf(change.table)} to ${change.to}`;
    case 'addColumn':
    case 'dropColumn':
      return `${verb} column ${labelOf(change.table)}.${change.column.name}`;
    case 'renameColumn':
      return `rename column ${labelOf(change.table)}.${change.from} to ${change.to}`;
    case 'alterColumn':
      return `alter column ${labelOf(change.table)}.${change.to.name}: ${columnChanges(change.from, change.to).join(', ')}`;
    case 'addConstraint':
    case 'dropConstraint': {
      const { constraint, table } = change;
      const subject =
        constraint.kind === 'primaryKey' ? `of ${labelOf(table)}` : `${labelOf(table)}.${nameOf(constraint)}`;
      return `${verb} ${KINDS[constraint.kind]} ${subject}`;
    }
    case 'alterEnum':
      return `alter enum ${change.to.name}: ${change.to.values.join(', ')}`;
    default:
      return `${verb} enum ${change.type.name}`;
  }
}

/** What a reviewer should know about a change. */
export function warningsOf(change: SchemaChange, live: readonly TableDescription[], lexicon: Lexicon): string[] {
  if (!('table' in change)) return [];
  const table = labelOf(change.table);
  if (change.kind === 'addColumn' && needsValue(change.column))
    return [
      `${table}.${change.column.name} is required and has no default in the database, so it can be added only to an empty table.`,
    ];
  const column =
    change.kind === 'dropColumn' ? change.column.name : change.kind === 'renameColumn' ? change.from : undefined;
  if (column === undefined && change.kind !== 'dropTable' && change.kind !== 'renameTable') return [];
  const subject = column === undefined ? table : `${table}.${column}`;
  const uses = (source: string | undefined, own: boolean): boolean =>
    source !== undefined &&
    (column === undefined ? !own : sqlText.mentions(source, column, lexicon)) &&
    sqlText.mentions(source, change.table.name, lexicon);
  const users = live.flatMap((other) => [
    ...(uses(other.definition, false) ? [`view ${other.name}`] : []),
    ...other.triggers
      .filter(({ sql }) => uses(sql, samePlace(other, change.table)))
      .map(({ name }) => `trigger ${name}`),
  ]);
  const stuck = change.kind === 'dropColumn' && needsValue(change.column) ? ', and only to an empty table' : '';
  return [
    ...(change.kind.startsWith('drop') ? [`Reverting brings ${subject} back without its data${stuck}.`] : []),
    ...users.map((user) => `The ${user} mentions ${subject}, and may need to be written again.`),
  ];
}
