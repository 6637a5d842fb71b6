import type { TableColumn } from '@athanor/core';
import type { Mapper } from '@athanor/mapper';
import {
  type InstanceState,
  type JunctionSide,
  keyFrom,
  type Link,
  mapperOfTable,
  writable,
} from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import { groupBy } from '../../base/grouping.js';
import type { Draft } from '../draft/draft.js';
import { rowOf } from '../draft/referring-rows.js';
import { PendingKey, type Write } from '../draft/write.js';
import { type LinkWrite, linkColumns } from './link-write.js';
import type { RowWrites } from './row-writes.js';

// A link table may also be mapped as a class. Each of its rows then has one writer: the class, wherever that can be.

function classOver({ unit }: Draft, { table }: JunctionSide): Mapper | undefined {
  const mapper = mapperOfTable(table);
  return mapper && unit.db.catalog.has(mapper) ? mapper : undefined;
}

/** Whether a relationship of the class decides what becomes of the link rows when this end goes or changes its key. */
export function isWrittenByClass(draft: Draft, side: JunctionSide): boolean {
  const { columns } = side.foreignKey;
  const decides = (link: Link): boolean =>
    writable(link.views).length > 0 && link.foreignKey.columns.every((column, index) => column === columns[index]);
  return classOver(draft, side)?.links.some(decides) === true;
}

/** The links without those that the write of an object already makes or removes. */
export function withOneWriter(draft: Draft, rows: RowWrites, links: LinkWrite[]): LinkWrite[] {
  const dropped = new Set<LinkWrite>();
  const unsaved = new Map<InstanceState, number>();
  const fingerprint = (column: TableColumn, value: unknown): string => {
    if (!(value instanceof PendingKey)) return JSON.stringify(String(keyFrom([column], () => value)));
    if (!unsaved.has(value.state)) unsaved.set(value.state, unsaved.size);
    return `new ${unsaved.get(value.state)}`;
  };
  for (const [side, ofSide] of groupBy(links, ({ side }) => side)) {
    const mapper = classOver(draft, side);
    if (!mapper) continue;
    const columns = linkColumns(side);
    const printOf = (values: readonly unknown[]): string =>
      values.map((value, index) => fingerprint(columns[index]!, value)).join();
    const rowsOf = (writes: readonly Write[], when: 'before' | 'after'): Set<string> =>
      new Set(
        writes.filter((write) => write.mapper.isA(mapper)).map((write) => printOf(columns.map(rowOf(write, when)))),
      );
    const written = { insert: rowsOf(rows.inserts, 'after'), delete: rowsOf(rows.deletes, 'before') };
    for (const link of ofSide) {
      if (written[link.kind].has(printOf(link.row()))) dropped.add(link);
      else draft.refusal ??= bypassError(draft, mapper, link);
    }
  }
  return dropped.size === 0 ? links : links.filter((link) => !dropped.has(link));
}

function bypassError({ unit }: Draft, mapper: Mapper, { kind, table }: LinkWrite): FlushError | undefined {
  const { name, bulk } = unit.db.catalog.persisterOf(mapper);
  if (bulk?.includes(kind)) return undefined;
  return new FlushError(
    'BULK_BYPASSES_PERSISTER',
    `A many-to-many would ${kind} a row of ${table} past the persister "${name}" of ${mapper.name}. Make it viewOnly, and change the ${mapper.name} objects.`,
  );
}
