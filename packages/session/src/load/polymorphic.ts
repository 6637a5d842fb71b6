import type { Table } from '@athanor/core';
import { columnsIn, type RowLock } from '@athanor/core/internal';
import { AthanorError } from '@athanor/events';
import { type ColumnAttribute, type Mapper, MappingError, type RelationshipAttribute } from '@athanor/mapper';
import {
  classOfRow,
  type InstanceState,
  keyIn,
  type MappedTable,
  rowDiscriminatorOf,
  tableSource,
} from '@athanor/mapper/internal';
import { push } from '../base/grouping.js';
import { lockable } from '../sql/build-select.js';
import { selectByValues } from '../sql/key-lists.js';
import type { RowReader } from '../sql/row-reader.js';
import { keyOfValues, respelling } from '../sql/spellings.js';
import type { LoadContext, Related } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { fillDerived } from './derived.js';

/** A row whose class is known, with the values from all of its tables. */
export interface Classified {
  readonly mapper: Mapper;
  readonly values: unknown[];
  /** The relationships that were loaded to tell its class. */
  readonly related?: readonly (readonly [
    relationship: RelationshipAttribute,
    members: readonly InstanceState[],
    hidden: boolean,
  ])[];
}

/** Finds the class of each row, and reads the subclass tables that are present in the result, each on its own. */
export async function classifyRows(
  unit: UnitOfWork,
  reader: RowReader,
  rows: readonly unknown[][],
  offset: number,
  context: LoadContext,
): Promise<(Classified | undefined)[]> {
  const present = rows.filter((row) => offset === 0 || row[offset + reader.keyAt] !== null);
  const classified = reader.classifiedByCode
    ? await classifyByCode(unit, reader, present, offset, context)
    : present.map((row): Classified => {
        const mapper = reader.classOf(row, offset);
        return { mapper, values: reader.valuesOf(mapper, row, offset) };
      });

  const absent = new Map<Table, Classified[]>();
  for (const [index, row] of classified.entries()) {
    if (!row.mapper.isA(reader.mapper)) {
      throw new AthanorError(
        'WRONG_CLASS',
        `A row that was read as a ${reader.mapper.name} is a ${row.mapper.name}. Check that the query, or the class's ` +
          'criterion, finds only its rows; an object that the session already holds keeps its class.',
      );
    }
    for (const mapped of row.mapper.tables.slice(1)) {
      const at = reader.presence.get(mapped.table);
      if (at === undefined) push(absent, mapped.table, row);
      else if (present[index]![offset + at] === null) fillMissing(row, mapped);
    }
  }
  // A table's key may be in the one above it, so those nearer the base come first.
  const depthOf = ([table, [row]]: [Table, Classified[]]): number =>
    row!.mapper.tables.findIndex((mapped) => mapped.table === table);
  for (const entry of [...absent].sort((a, b) => depthOf(a) - depthOf(b)))
    await readTable(unit, reader, depthOf(entry), entry[1], context.lock);
  if (reader.derived.length > 0) await fillDerived(unit, classified, reader.derived, context);

  let next = 0;
  return rows.map((row) => (row === present[next] ? classified[next++] : undefined));
}

function fillMissing({ mapper, values }: Classified, { table, attributes }: MappedTable): void {
  if (mapper.root.options.missingSubclassRow !== 'nulls') {
    const key = mapper.primaryKey.map(({ slot }) => values[slot]).join(', ');
    throw new AthanorError(
      'MISSING_SUBCLASS_ROW',
      `${mapper.name} ${key} has no row in ${table.name}. Mend the data, or give ${mapper.root.name} the option missingSubclassRow: 'nulls'.`,
    );
  }
  for (const { slot } of attributes) values[slot] = null;
}

async function readTable(
  unit: UnitOfWork,
  reader: RowReader,
  depth: number,
  rows: readonly Classified[],
  lock: RowLock | undefined,
): Promise<void> {
  const mappers = [...new Set(rows.map(({ mapper }) => mapper))];
  const wanted = new Map(
    mappers.map((mapper) => [
      mapper,
      mapper.tables[depth]!.attributes.filter((attribute) => reader.wants(mapper, attribute)),
    ]),
  );
  const { table, keyColumns, keyAttributes, criteria } = mappers[0]!.tables[depth]!;
  const columns = [...new Set([...keyColumns, ...[...wanted.values()].flat().map(({ column }) => column)])];
  const alone = columnsIn([criteria]).every((column) => column.table === table);
  const { from, joins } = alone ? { from: table.node, joins: [] } : tableSource(mappers[0]!);
  const keys = new Map(
    rows.map(({ values }) => [keyIn(keyAttributes, values), keyAttributes.map(({ slot }) => values[slot])]),
  );
  const nodes = columns.map(({ node }) => node);
  const found = await selectByValues(
    unit,
    nodes,
    // The base rows are had already, so to skip a locked one here would make it look missing.
    lock
      ? { from, joins: joins.map(lockable), lock: lock.wait === 'nowait' ? lock : { ...lock, wait: undefined } }
      : { from, joins },
    nodes.slice(0, keyColumns.length),
    [...keys.values()],
    [criteria],
  );
  const strangers = found.filter((row) => !keys.has(keyOfValues(keyAttributes, row)));
  const baseColumns = keyAttributes.map(({ column }) => column);
  const respell = await respelling(
    unit,
    baseColumns,
    strangers.map((row) => row.slice(0, keyColumns.length)),
  );
  const byKey = new Map(found.map((row) => [respell(keyOfValues(keyAttributes, row)), row]));
  const places = (attributes: readonly ColumnAttribute[]): number[][] =>
    attributes.map(({ slot, column }) => [slot, columns.indexOf(column)]);
  const layouts = new Map([...wanted].map(([mapper, attributes]) => [mapper, places(attributes)]));
  for (const row of rows) {
    const stored = byKey.get(keyIn(keyAttributes, row.values));
    if (!stored) fillMissing(row, row.mapper.tables[depth]!);
    else for (const [slot, index] of layouts.get(row.mapper)!) row.values[slot!] = stored[index!];
  }
}

async function classifyByCode(
  unit: UnitOfWork,
  reader: RowReader,
  rows: readonly unknown[][],
  offset: number,
  context: LoadContext,
): Promise<Classified[]> {
  const { root } = reader.mapper;
  const bases = rows.map((row) => reader.valuesOf(reader.mapper, row, offset));
  const relationships = (rowDiscriminatorOf(root)?.with ?? []).map((key) => {
    const relationship = root.attribute(key);
    if (relationship.kind === 'relationship') return relationship;
    throw new MappingError(`The discriminator of ${root.name} names ${key}, which is no relationship.`);
  });
  const classOf = (base: readonly unknown[], targets: readonly (readonly object[])[]): Mapper => {
    const columns = root.columns.map(({ key, slot }) => [key, base[slot]]);
    const related = relationships.map(({ key, many }, at) => [key, many ? targets[at] : (targets[at]![0] ?? null)]);
    return classOfRow(root, Object.fromEntries([...columns, ...related]));
  };
  if (context.fetchPlainly) {
    const found: Related<object>[] = [];
    for (const relationship of relationships) found.push(await context.fetchPlainly(relationship, bases));
    return bases.map((base, index) => {
      const mapper = classOf(
        base,
        found.map(({ targetsOf }) => targetsOf(base)),
      );
      return { mapper, values: reader.valuesOf(mapper, rows[index]!, offset) };
    });
  }
  const loads: Related[] = [];
  for (const relationship of relationships) loads.push(await unit.fetchTargets(relationship, bases, context));
  return bases.map((base, index) => {
    const related = loads.map(({ targetsOf, hidden }, at) => [relationships[at]!, targetsOf(base), hidden] as const);
    const entities = related.map(([, targets]) => targets.map(({ entity }) => entity));
    // An object keeps the class that it was loaded as, though what it is told by may have changed since.
    const mapper = unit.identity.get(root, keyIn(root.primaryKey, base)!)?.mapper ?? classOf(base, entities);
    return { mapper, values: reader.valuesOf(mapper, rows[index]!, offset), related };
  });
}
