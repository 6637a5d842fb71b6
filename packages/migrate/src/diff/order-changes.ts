import {
  type ConstraintDescription,
  constraintsOf,
  type ForeignKeyDescription,
  type TableDescription,
} from '@athanor/core';
import { MigrationError } from '../errors.js';
import type { TableDifference } from './compare-table.js';
import type { DiffContext, PlannedChange } from './context.js';
import { labelOf, listedColumns, samePlace } from './names.js';

/** All that differs between the entities and the database. */
export interface Differences {
  readonly changed: readonly TableDifference[];
  readonly created: readonly TableDescription[];
  readonly gone: readonly TableDescription[];
  /** Every table that stays, as it is and after the renames. */
  readonly staying: readonly (readonly [TableDescription, TableDescription])[];
}

const isForeignKey = ({ kind }: ConstraintDescription): boolean => kind === 'foreignKey';

/** Whether a foreign key must be out of the way while some columns of a table, on either of its sides, change. */
function isInTheWay(
  difference: TableDifference | undefined,
  columns: readonly string[],
  own: boolean,
  context: DiffContext,
): boolean {
  if (!difference) return false;
  const retyped = difference.columns.some(
    ({ change }) =>
      change.kind === 'alterColumn' &&
      columns.includes(change.to.name) &&
      (change.from.sqlType !== change.to.sqlType ||
        change.from.collation !== change.to.collation ||
        !change.from.autoIncrement !== !change.to.autoIncrement ||
        (context.alteration.foreignKeysUseIndexes && change.from.nullable !== change.to.nullable)),
  );
  if (own && !context.alteration.foreignKeysUseIndexes) return retyped;
  // An index that is added is dropped on the way back, by when the key may rest on it.
  const indexes = [...difference.dropped.keys(), ...difference.added].filter((item) => !isForeignKey(item));
  const covers = (item: ConstraintDescription): boolean =>
    columns.every((name) => listedColumns(item).slice(0, columns.length).includes(name));
  return retyped || indexes.some(covers);
}

function checkNotReferredTo(key: ForeignKeyDescription, owner: TableDescription, { gone, changed }: Differences): void {
  const target = changed.find(({ current }) => samePlace(current, key.target));
  const losesColumn = target?.columns.some(
    ({ change, lossy }) => lossy && change.kind === 'dropColumn' && key.targetColumns.includes(change.column.name),
  );
  if (!losesColumn && !gone.some((table) => samePlace(table, key.target))) return;
  throw new MigrationError(
    'TABLE_IN_USE',
    `${labelOf(owner)} has a foreign key to ${labelOf(key.target)} (${key.targetColumns.join(', ')}), which would be dropped. Drop that key too, or keep its target.`,
  );
}

/** Puts changes in an order that works, and that also works backwards with each one undone. */
export function orderChanges(differences: Differences, context: DiffContext): PlannedChange[] {
  const { changed, created, gone, staying } = differences;
  const apart = context.ddl.compiler.dialect.capabilities.alterForeignKeys;
  const add = (table: TableDescription, constraint: ConstraintDescription): PlannedChange => ({
    change: { kind: 'addConstraint', table, constraint },
  });
  const drop = (table: TableDescription, constraint: ConstraintDescription): PlannedChange => ({
    change: { kind: 'dropConstraint', table, constraint },
  });
  const first: PlannedChange[] = apart ? gone.flatMap((table) => table.foreignKeys.map((key) => drop(table, key))) : [];
  const last: PlannedChange[] = apart
    ? created.flatMap((table) => table.foreignKeys.map((key) => add(table, key)))
    : [];

  for (const [live, current] of staying) {
    const own = changed.find((difference) => difference.live === live);
    for (const [i, key] of current.foreignKeys.entries()) {
      if (own?.dropped.has(key)) continue;
      checkNotReferredTo(key, live, differences);
      const target = changed.find((difference) => samePlace(difference.current, key.target));
      if (
        !apart ||
        !(isInTheWay(own, key.columns, true, context) || isInTheWay(target, key.targetColumns, false, context))
      )
        continue;
      first.push(drop(live, live.foreignKeys[i]!));
      last.push(add(current, key));
    }
  }

  const drops: PlannedChange[] = [];
  const renames: PlannedChange[] = [];
  const rest: PlannedChange[] = [];
  const indexesLast = (a: ConstraintDescription, b: ConstraintDescription): number =>
    Number(a.kind === 'index') - Number(b.kind === 'index');
  for (const { pair, live, current, wanted, beforeRenames, renamed, columns, dropped, added } of changed) {
    for (const item of [...dropped.keys()].sort(indexesLast).reverse()) {
      const original = constraintsOf(live)[constraintsOf(current).indexOf(item)]!;
      // A check that is part of a column goes with the change of that column.
      if (item.kind === 'check' && item.clause) continue;
      (apart && isForeignKey(item) ? first : drops).push({ ...drop(live, original), ...dropped.get(item) });
    }
    drops.push(...beforeRenames);
    if (pair.renamesTable) renames.push({ change: { kind: 'renameTable', table: live, to: current.name } });
    for (const from of renamed)
      renames.push({ change: { kind: 'renameColumn', table: current, from, to: pair.columns.get(from)! } });
    rest.push(...columns);
    for (const item of added.toSorted(indexesLast)) (apart && isForeignKey(item) ? last : rest).push(add(wanted, item));
  }

  const alone = (table: TableDescription): TableDescription => (apart ? { ...table, foreignKeys: [] } : table);
  return [
    ...first,
    ...drops,
    ...gone.map(
      (table): PlannedChange => ({
        change: { kind: 'dropTable', table: alone(table) },
        lossy: true,
        allowed: context.answers.drops(labelOf(table)),
      }),
    ),
    ...renames,
    ...rest,
    ...created.map((table): PlannedChange => ({ change: { kind: 'createTable', table: alone(table) } })),
    ...last,
  ];
}
