import { Expression, insert, StatementError, type Table } from '@athanor/core';
import { type ColumnAttribute, type Mapper, ObjectStateError } from '@athanor/mapper';
import { classCriterion, keyFrom, keyIn } from '@athanor/mapper/internal';
import type { UpsertOptions } from '../contracts/session.js';
import { flush } from '../flush/flush.js';
import { refreshStates } from '../load/reread.js';
import { completeNewRow, missingValueError } from '../persist/new-row.js';
import { insertRows, type NewRow } from '../persist/table-rows.js';
import { hasCriteria, visibleRows } from '../sql/criteria.js';
import { selectByValues } from '../sql/key-lists.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { beginWrite, fail } from '../unit/writing.js';
import { writesOfStatement } from '../writes/of-statements.js';
import { withValuesSeen } from '../writes/values-seen.js';
import { advancedVersion, entriesOf } from './assignments.js';
import { checkBulk, reloadCollections } from './synchronize.js';

function valuesOf(mapper: Mapper, row: unknown): unknown[] {
  const values: unknown[] = new Array(mapper.columns.length).fill(undefined);
  const { discriminator, identities } = mapper;
  if (discriminator) values[discriminator.slot] = identities[0];
  for (const [{ slot, type, label }, value] of entriesOf(mapper, row)) values[slot] = type.check(value, label);
  const hierarchy = mapper.root.children.length > 0;
  if (
    mapper.options.abstract ||
    (discriminator &&
      hierarchy &&
      !mapper.options.fallback &&
      !identities.includes(values[discriminator.slot] as string))
  ) {
    throw new StatementError(
      `A bulk insert of ${mapper.name} writes rows of exactly that class. Insert each subclass on its own.`,
    );
  }
  const missing = completeNewRow(mapper, values);
  if (missing) throw missingValueError(mapper, missing);
  return values;
}

export async function insertMany(unit: UnitOfWork, mapper: Mapper, given: Iterable<unknown>): Promise<NewRow[]> {
  checkBulk(unit, mapper, 'insert');
  const rows = Array.from(given, (row): NewRow => {
    const values = valuesOf(mapper, row);
    const generate = (attribute: ColumnAttribute | string, value: unknown): void => {
      values[(attribute as ColumnAttribute).slot] = value;
    };
    return { mapper, value: ({ slot }) => values[slot], generate };
  });
  if (rows.length === 0) return rows;
  await flush(unit, 'all');
  const transaction = await beginWrite(unit, 'named');
  await withValuesSeen(
    unit,
    () => [{ mapper, kind: 'insert', rows: rows.map((row) => ({ written: (attribute) => row.value(attribute) })) }],
    () => insertRows(transaction, rows, unit.settings.execute).catch((error) => fail(unit, error)),
  );
  await reloadCollections(unit, mapper, mapper.columns);
  return rows;
}

/** Refuses keys that find the row of another class in a shared table. */
async function checkOwnRows(
  unit: UnitOfWork,
  mapper: Mapper,
  target: readonly ColumnAttribute[],
  keys: readonly unknown[][],
): Promise<void> {
  const criterion = classCriterion(mapper);
  if (!criterion) return;
  const columns = target.map((attribute) => mapper.columnOf(attribute).node);
  const foreign = new Expression<boolean>(criterion.node).isDistinctFrom(true).node;
  const complete = keys.filter((key) => !key.includes(undefined));
  if ((await selectByValues(unit, columns, { from: mapper.table.node }, columns, complete, [foreign])).length === 0)
    return;
  throw new ObjectStateError(
    'CLASS_CHANGED',
    `The upsert of ${mapper.name} has the key of a row of another class. Leave that row out.`,
  );
}

export async function upsertMany(
  unit: UnitOfWork,
  mapper: Mapper,
  input: Iterable<unknown>,
  options: UpsertOptions,
): Promise<void> {
  checkBulk(unit, mapper, 'insert');
  checkBulk(unit, mapper, 'update');
  if (mapper.tables.length > 1)
    throw new StatementError(`${mapper.name} is in several tables, which one upsert cannot write. Use merge().`);
  const given = [...input];
  if (given.length === 0) return;
  const named = (keys: readonly string[] | undefined): ColumnAttribute[] | undefined =>
    keys?.map((key) => mapper.columnAttribute(key));
  const keyOf = (attribute: ColumnAttribute): string => mapper.columnOf(attribute).key;
  const target = named(options.on) ?? mapper.primaryKey;
  const shapes = given.map((row) => entriesOf(mapper, row).map(([attribute]) => attribute));
  const updated =
    named(options.update) ??
    [...new Set(shapes.flat())].filter(
      (attribute) => !target.includes(attribute) && !mapper.primaryKey.includes(attribute),
    );
  const lacking = updated.find(
    (attribute) => attribute !== mapper.version && shapes.some((shape) => !shape.includes(attribute)),
  );
  if (lacking)
    throw new StatementError(
      `Some rows of the upsert lack ${lacking.label}, whose stored value they would wipe. Give it in all rows, or in none.`,
    );

  const rows = given.map((row) => {
    const values = valuesOf(mapper, row);
    return Object.fromEntries(
      mapper.tables[0]!.attributes.map((attribute) => [keyOf(attribute), values[attribute.slot]]),
    );
  });
  const conflict = insert(mapper.table as Table)
    .values(rows as never)
    .onConflict(...(target.map(keyOf) as never[]));
  const { version } = mapper;
  const changes = (excluded: Record<string, unknown>): never =>
    ({
      ...Object.fromEntries(updated.map((attribute) => [keyOf(attribute), excluded[keyOf(attribute)]])),
      ...(version && { [keyOf(version)]: new Expression(advancedVersion(mapper, version)) }),
    }) as never;
  // A row that criteria hide, such as another tenant's, must not be overwritten.
  const visible = hasCriteria(unit) ? visibleRows(unit, mapper) : undefined;
  const statement =
    updated.length === 0
      ? conflict.doNothing()
      : conflict.doUpdate(changes, visible && { where: new Expression<boolean>(visible) });
  await flush(unit, 'all');
  const transaction = await beginWrite(unit);
  await checkOwnRows(
    unit,
    mapper,
    target,
    rows.map((row) => target.map((attribute) => row[keyOf(attribute)])),
  );
  await withValuesSeen(
    unit,
    () => writesOfStatement(unit, statement.node, unit.settings.execute, { mapper }),
    async () => transaction.run(statement, unit.settings.execute),
  );

  const written = new Set(rows.map((row) => keyFrom(target, (attribute) => row[keyOf(attribute)])));
  const affected = unit.statesOf(mapper);
  await refreshStates(
    unit,
    affected.filter((state) => written.has(keyIn(target, state.values))),
    { missing: 'missing', advance: true, locked: true },
  );
  // A collation may have matched others too. Their versions stay, so that no other writer is hidden.
  if (target.some(({ type }) => type.family === 'text' || type.family === 'varchar')) {
    await refreshStates(
      unit,
      affected.filter((state) => !written.has(keyIn(target, state.values))),
      { missing: 'missing' },
    );
  }
  await reloadCollections(unit, mapper, mapper.columns);
}
