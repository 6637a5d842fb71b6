import {
  type ColumnDescription,
  type ConstraintDescription,
  constraintsOf,
  DatabaseError,
  type ForeignKeyDescription,
  isDeclarable,
  sqlText,
  type TableDescription,
} from '@athanor/core';
import type { DiffContext, PlannedChange, Spellings } from './context.js';
import { constraintKey, replaces } from './likeness.js';
import { lostMembers, narrows } from './losses.js';
import { sameColumn, wantedColumn } from './match-columns.js';
import { hasGivenName, matchConstraints } from './match-constraints.js';
import { listedColumns, nameOf, samePlace, touches } from './names.js';
import { partLabels, type TablePair } from './pairing.js';
import { Unstated } from './unstated.js';

/** How one table differs. Constraints to drop are those of `current`. */
export interface TableDifference {
  readonly pair: TablePair;
  /** The table as it is now, and under the names that it will have. */
  readonly live: TableDescription;
  readonly current: TableDescription;
  readonly wanted: TableDescription;
  /** What must go before its columns are renamed, and the changes of its columns and options that follow. */
  readonly beforeRenames: PlannedChange[];
  readonly renamed: readonly string[];
  readonly columns: PlannedChange[];
  readonly dropped: Map<ConstraintDescription, Omit<PlannedChange, 'change'>>;
  readonly added: ConstraintDescription[];
  /** The names of the constraints that the entities describe, and of those that they do not. */
  readonly described: string[];
  readonly leftAlone: string[];
  readonly notes: readonly string[];
}

function settingChanges(current: TableDescription, wanted: TableDescription, unstated: Unstated): PlannedChange[] {
  const from = { options: current.options, comment: current.comment };
  const to = {
    options: (wanted.options ?? current.options) || undefined,
    comment: (wanted.comment ?? (unstated.wasStated('comment') ? undefined : current.comment)) || undefined,
  };
  const table = { schema: current.schema, name: current.name };
  return from.options === to.options && from.comment === to.comment
    ? []
    : [{ change: { kind: 'alterTable', table, from, to } }];
}

function compare(
  pair: TablePair,
  live: TableDescription,
  current: TableDescription,
  forms: Spellings,
  context: DiffContext,
): TableDifference {
  const { answers, lexicon } = context;
  const unstated = new Unstated(pair, context);
  const spellings = forms.map((form) => unstated.withLiveConstraints(form, current));
  const wanted = spellings[0]!;
  const table = { schema: current.schema, name: current.name };
  const paired = [...pair.columns.values()];
  const spare = current.columns.filter(({ name }) => !paired.includes(name));
  const kept = spare.filter(({ name }) => answers.keeps(...partLabels(pair, name)));
  const gone = spare.filter((column) => !kept.includes(column));

  const matches = matchConstraints(pair, current, spellings, context);
  const added = constraintsOf(wanted).filter((item) => !matches.has(item));
  const described = [...matches.values(), ...added].map(nameOf);
  const before = context.previous.find((other) => samePlace(other, live))?.constraints ?? [];
  const dropped: TableDifference['dropped'] = new Map();
  const leftAlone: string[] = [];
  // MySQL makes an index for each foreign key by itself.
  const servesForeignKey = (item: ConstraintDescription): boolean =>
    context.alteration.foreignKeysUseIndexes === true &&
    item.kind === 'index' &&
    !hasGivenName(item, current) &&
    wanted.foreignKeys.some(
      ({ name, columns }) =>
        columns.join() === listedColumns(item).join() &&
        (!before.includes(item.name) ||
          name === item.name ||
          current.foreignKeys.some((key) => key.name === item.name)),
    );
  const couldBeDeclared = (key: ForeignKeyDescription): boolean =>
    isDeclarable(
      key,
      current,
      context.live.find((other) => samePlace(other, key.target)),
    );
  for (const item of constraintsOf(current).filter((other) => ![...matches.values()].includes(other))) {
    const labels = partLabels(pair, nameOf(item));
    const key = constraintKey(item, lexicon);
    const successor = added.find((other) => replaces(other, item, lexicon) || constraintKey(other, lexicon) === key);
    const isEnumCheck =
      item.kind === 'check' &&
      wanted.columns.some(
        ({ name, type }) => type.family === 'enum' && name === sqlText.enumOfCheck(item.sql, lexicon)?.column,
      );
    if (successor?.kind === 'check' && item.kind === 'check') {
      dropped.set(item, { lossy: lostMembers(item.sql, successor.sql, context.ddl).length > 0 });
    } else if (
      successor ||
      isEnumCheck ||
      answers.drops(...labels) ||
      gone.some(({ name }) => touches(item, name, lexicon))
    ) {
      dropped.set(item, {});
    } else if (answers.keeps(...labels) || kept.some(({ name }) => touches(item, name, lexicon)))
      leftAlone.push(labels[0]!);
    else if (servesForeignKey(item) || context.isObject(live, item)) continue;
    else if (item.kind === 'foreignKey' && !before.includes(nameOf(item)) && !couldBeDeclared(item))
      leftAlone.push(labels[0]!);
    else if (before.includes(nameOf(item))) dropped.set(item, {});
    else if (hasGivenName(item, current)) dropped.set(item, { lossy: true });
    else leftAlone.push(labels[0]!);
  }

  const clauses = [...dropped.keys()].flatMap((item) => (item.kind === 'check' && item.clause ? [item.clause] : []));
  const altered = current.columns
    .filter(({ name }) => paired.includes(name))
    .map((from) => {
      const to = wantedColumn(pair, from, spellings, unstated, context);
      return {
        from,
        to: { ...to, extra: to.extra && clauses.reduce((text, clause) => text.replace(clause, ''), to.extra) },
      };
    });
  const retyped = altered.filter(({ from, to }) => from.sqlType !== to.sqlType).map(({ to }) => to.name);
  const blocked = context.alteration.expressionsBlockRenames ? pair.renamed.map((name) => pair.columns.get(name)!) : [];
  const reads = ({ computed }: ColumnDescription, names: readonly string[]): boolean =>
    computed !== undefined && names.some((name) => sqlText.mentions(computed.sql, name, lexicon));
  // A computed column holds nothing of its own, and would stand in the way of a change to those that it reads.
  const remade = altered.filter(
    ({ from, to }) =>
      from.computed &&
      to.computed &&
      (!sameColumn(from, { ...to, comment: from.comment }) || reads(from, [...retyped, ...blocked])),
  );
  const isRead = ({ name }: ColumnDescription): boolean =>
    live.policies !== undefined ||
    live.triggers.some(({ sql }) => sqlText.mentions(sql, name, lexicon)) ||
    context.live.some(({ definition }) => definition && sqlText.mentions(definition, live.name, lexicon));
  const fresh = wanted.columns.filter(({ name }) => !paired.includes(name));
  const add = (column: ColumnDescription): PlannedChange => ({ change: { kind: 'addColumn', table, column } });
  const drop = (column: ColumnDescription): PlannedChange => ({
    change: { kind: 'dropColumn', table, column },
    lossy: gone.includes(column),
    allowed: answers.drops(...(gone.includes(column) ? partLabels(pair, column.name) : [])),
  });
  const computedOnes = [...gone.filter(({ computed }) => computed), ...remade.map(({ from }) => from)];
  const inTheWay = computedOnes.filter((column) => reads(column, blocked));
  const asItIs = (column: ColumnDescription): ColumnDescription => live.columns[current.columns.indexOf(column)]!;
  const beforeRenames = inTheWay.map(
    (column): PlannedChange => ({
      ...drop(column),
      change: { kind: 'dropColumn', table: live, column: asItIs(column) },
    }),
  );
  const columns: PlannedChange[] = [
    ...computedOnes.filter((column) => !inTheWay.includes(column)).map(drop),
    ...fresh.filter(({ computed }) => !computed).map(add),
    ...altered
      .filter((item) => !remade.includes(item) && !sameColumn(item.from, item.to))
      .map(
        ({ from, to }): PlannedChange => ({
          change: { kind: 'alterColumn', table, from, to, inViews: isRead(from) },
          lossy: narrows(from, to),
        }),
      ),
    ...[...remade.map(({ to }) => to), ...fresh.filter(({ computed }) => computed)].map(add),
    ...gone.filter(({ computed }) => !computed).map(drop),
    ...settingChanges(current, wanted, unstated),
  ];

  const recomputed = altered.filter((item) => remade.includes(item) || !item.from.computed !== !item.to.computed);
  for (const item of constraintsOf(current).filter((other) => !dropped.has(other))) {
    const retypes = item.kind === 'check' && !item.clause && retyped.some((name) => touches(item, name, lexicon));
    const isExpression = item.kind === 'check' || (item.kind === 'index' && item.terms.some((term) => 'sql' in term));
    const blocksRename = isExpression && blocked.some((name) => touches(item, name, lexicon));
    if (!retypes && !blocksRename && !recomputed.some(({ to }) => touches(item, to.name, lexicon))) continue;
    dropped.set(item, {});
    const declared = [...matches].find(([, match]) => match === item)?.[0];
    added.push(declared ? { ...declared, name: item.name ?? declared.name! } : item);
  }
  const final = { ...wanted, columns: [...altered.map(({ to }) => to), ...fresh, ...kept] };
  return {
    pair,
    live,
    current,
    wanted: final,
    beforeRenames,
    renamed: pair.renamed.filter((name) => !inTheWay.some((column) => asItIs(column).name === name)),
    columns,
    dropped,
    added,
    described,
    leftAlone: [...kept.map(({ name }) => partLabels(pair, name)[0]!), ...leftAlone],
    notes: [...unstated.notes, ...(live.notes ?? []).filter((note) => !note.startsWith('Not declared'))],
  };
}

/** Compares a declared table with the database's, whose renames are taken as done in `current`. */
export async function compareTable(
  pair: TablePair,
  live: TableDescription,
  current: TableDescription,
  context: DiffContext,
): Promise<TableDifference> {
  const { alteration, ddl, connection } = context;
  const options = pair.declared.options ?? (new Unstated(pair, context).wasStated('options') ? '' : undefined);
  const declared = { ...pair.declared, options };
  const wanted = alteration.conform?.(declared, current, ddl) ?? declared;
  const first = compare(pair, live, current, [wanted], context);
  if (!alteration.respell || (first.added.length === 0 && first.columns.length === 0)) return first;
  // A database rewrites the expressions that it stores, so only it can tell whether two are the same.
  const respelt = await alteration.respell(connection, wanted, ddl).catch((error) => {
    // The table may need a type that is not there yet. The texts as written then decide.
    if (!(error instanceof DatabaseError) || error.constructor !== DatabaseError) throw error;
  });
  return respelt ? compare(pair, live, current, [wanted, respelt], context) : first;
}
