import {
  type ColumnAttribute,
  inspect,
  nextVersion,
  type Persister,
  type PersisterContext,
  type RowWrite,
  select,
  setCommittedValue,
  sqlPersister,
  type TableColumn,
} from '@athanor/orm';
import { isIn } from './is-in.js';
import type { MarkerFinder } from './marker.js';

let lastTime = 0;

/** The time tells a restore which rows went together, so no two flushes of this process share one. */
function nextTime(): Date {
  lastTime = Math.max(Date.now(), lastTime + 1);
  return new Date(lastTime);
}

/**
 * The columns that were assigned before the delete, such as who deleted the row. The primary key stays, and so does a
 * foreign key that was emptied, as an orphan's is, so that a restore puts the row back where it was.
 */
function editsOf({ entity, mapper }: RowWrite): Map<ColumnAttribute, unknown> {
  const inspected = inspect(entity as Record<string, unknown>);
  const assigned = new Map(
    mapper.columns.flatMap((attribute) =>
      inspected.history(attribute.key).added.map((value) => [mapper.columnOf(attribute), value] as const),
    ),
  );
  const isEmptied = (column: TableColumn): boolean =>
    !inspected.isLoaded(mapper.attributeFor(column)!.key) || assigned.get(column) === null;
  const edits = new Map<ColumnAttribute, unknown>();
  for (const [column, value] of assigned) {
    const attribute = mapper.attributeFor(column)!;
    const unlinks = column.table.references.some(({ columns }) => columns.includes(column) && columns.some(isEmptied));
    if (!unlinks && !mapper.primaryKey.includes(attribute)) edits.set(attribute, value);
  }
  return edits;
}

/** The update that stands in for a delete. Like any other, it advances the version and the `onUpdate` columns. */
function asUpdate(write: RowWrite, marker: ColumnAttribute, time: Date): RowWrite {
  const { mapper, entity, label, key } = write;
  const edits = editsOf(write);
  const set = new Map<ColumnAttribute, unknown>();
  for (const attribute of mapper.columns) {
    const { onUpdate } = attribute.column;
    if (attribute === marker) set.set(attribute, time);
    else if (attribute === mapper.version) set.set(attribute, nextVersion(attribute, write.storedValue(attribute)));
    else if (edits.has(attribute)) set.set(attribute, edits.get(attribute));
    else if (onUpdate && onUpdate.source !== 'sql') set.set(attribute, onUpdate.get());
  }
  // So that the plan, and an audit of it, show them.
  for (const [attribute, value] of set) write.generate(attribute, value);
  const changes = [...set].map(
    ([attribute, to]) => [attribute.key, { from: write.storedValue(attribute), to }] as const,
  );
  return {
    kind: 'update',
    entity,
    mapper,
    label,
    key,
    auxiliary: false,
    attributes: [...set.keys()],
    changes: Object.fromEntries(changes),
    values: { ...write.values, ...Object.fromEntries(changes.map(([name, { to }]) => [name, to])) },
    value: (attribute) => (set.has(attribute) ? set.get(attribute) : write.storedValue(attribute)),
    storedValue: (attribute) => write.storedValue(attribute),
    generate: (attribute, value) => write.generate(attribute, value),
  };
}

const KEYS_PER_READ = 1000;

function spelling(part: unknown): unknown {
  if (typeof part === 'bigint') return String(part);
  return part instanceof Uint8Array ? [...part] : part;
}

/** Locks some rows of one class, and reads their marks. Another session may have set or cleared one since it was loaded. */
async function presentMarks(
  { transaction, options }: PersisterContext,
  writes: readonly RowWrite[],
  marker: ColumnAttribute,
): Promise<(Date | null | undefined)[]> {
  const { mapper } = writes[0]!;
  const column = mapper.columnOf(marker);
  const { table, keyColumns, keyAttributes } = mapper.tables.find((mapped) => mapped.table === column.table)!;
  const keys = writes.map((write) => keyAttributes.map((attribute) => write.storedValue(attribute)));
  const selection = Object.fromEntries([...keyColumns, column].map((each, index) => [`c${index}`, each]));
  const spell = (key: readonly unknown[]): string =>
    JSON.stringify(
      keyColumns.map(({ type }, index) => spelling(type.details.custom?.encode(key[index]) ?? key[index])),
    );
  const marks = new Map<string, unknown>();
  for (let start = 0; start < keys.length; start += KEYS_PER_READ) {
    const rows = select(selection)
      .from(table)
      .where(isIn(keyColumns, keys.slice(start, start + KEYS_PER_READ)))
      .forUpdate();
    for (const row of (await transaction.run(rows, options)).rows) marks.set(spell(row), row.at(-1));
  }
  return keys.map((key) => marks.get(spell(key)) as Date | null | undefined);
}

/** Writes as the SQL persister does, except that a delete only marks the row. */
export function markingPersister(markerOf: MarkerFinder): Persister {
  return {
    name: 'soft-delete',
    bulk: ['insert', 'update'],
    keepsRows: true,
    alreadyDeleted(entity, mapper): boolean {
      const { unchanged, deleted } = inspect(entity as Record<string, unknown>).history(markerOf(mapper)!.key);
      return [...unchanged, ...deleted].some(Boolean);
    },
    async begin(context) {
      const sql = await sqlPersister.begin(context);
      let flushTime: Date | undefined;
      return {
        validate(): void {
          flushTime = undefined;
        },
        insert: (writes) => sql.insert(writes),
        update: (writes) => sql.update(writes),
        async delete(writes): Promise<void> {
          // A row that was deleted earlier keeps its own time, so that restoring its parent leaves it deleted.
          const live: RowWrite[] = [];
          for (const mapper of new Set(writes.map((write) => write.mapper))) {
            const [own, marker] = [writes.filter((write) => write.mapper === mapper), markerOf(mapper)!];
            for (const [index, mark] of (await presentMarks(context, own, marker)).entries()) {
              const write = own[index]!;
              // A version that someone else has advanced is for the update to report.
              const isOutdated = mapper.version !== undefined && !write.storedValue(marker);
              if (!mark || isOutdated) live.push(write);
              else {
                write.skip?.();
                setCommittedValue(write.entity as Record<string, Date>, marker.key, mark);
              }
            }
          }
          if (live.length === 0) return;
          flushTime ??= nextTime();
          const time = flushTime;
          await sql.update(live.map((write) => asUpdate(write, markerOf(write.mapper)!, time)));
          for (const { entity, mapper } of live) {
            setCommittedValue(entity as Record<string, Date>, markerOf(mapper)!.key, new Date(time));
          }
        },
      };
    },
  };
}
