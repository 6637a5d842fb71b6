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

/** Tells which of a link table's rows the plan writes as objects. */
class ClassWrites {
  readonly #columns: readonly TableColumn[];
  readonly #unsaved = new Map<InstanceState, number>();
  readonly #rows: Record<Write['kind'], Set<string>>;

  constructor(mapper: Mapper, side: JunctionSide, { inserts, updates, deletes }: RowWrites) {
    this.#columns = linkColumns(side);
    const rowsOf = (writes: readonly Write[], when: 'before' | 'after'): Set<string> =>
      new Set(
        writes.flatMap((write) => (write.mapper.isA(mapper) ? this.#spell(this.#columns.map(rowOf(write, when))) : [])),
      );
    this.#rows = {
      insert: rowsOf(inserts, 'after'),
      update: rowsOf(updates, 'before'),
      delete: rowsOf(deletes, 'before'),
    };
  }

  has(kind: Write['kind'], link: LinkWrite): boolean {
    return this.#rows[kind].has(this.#spell(link.row()));
  }

  #spell(values: readonly unknown[]): string {
    const parts = values.map((value, index) => {
      if (!(value instanceof PendingKey)) return String(keyFrom([this.#columns[index]!], () => value));
      if (!this.#unsaved.has(value.state)) this.#unsaved.set(value.state, this.#unsaved.size);
      return this.#unsaved.get(value.state);
    });
    return JSON.stringify(parts);
  }
}

/** What the plan writes through the class over a link table, if there is one. */
export function classWritesOf(draft: Draft, rows: RowWrites, side: JunctionSide): ClassWrites | undefined {
  const mapper = classOver(draft, side);
  return mapper && new ClassWrites(mapper, side, rows);
}

/** The links without those that the write of an object already makes or removes. */
export function withOneWriter(draft: Draft, rows: RowWrites, links: LinkWrite[]): LinkWrite[] {
  const dropped = new Set<LinkWrite>();
  for (const [side, ofSide] of groupBy(links, ({ side }) => side)) {
    const written = classWritesOf(draft, rows, side);
    if (!written) continue;
    for (const link of ofSide) {
      if (written.has(link.kind, link)) dropped.add(link);
      else if (link.kind === 'delete' && written.has('update', link)) draft.refusal ??= editedLinkError(link);
      else draft.refusal ??= bypassError(draft, classOver(draft, side)!, link);
    }
  }
  return dropped.size === 0 ? links : links.filter((link) => !dropped.has(link));
}

function editedLinkError({ table, reason }: LinkWrite): FlushError {
  return new FlushError(
    'DELETED_OBJECT',
    `A row of ${table} is changed as an object, and deleted as a link (${reason}). Delete the object instead.`,
  );
}

function bypassError({ unit }: Draft, mapper: Mapper, { kind, table }: LinkWrite): FlushError | undefined {
  const { name, bulk } = unit.db.catalog.persisterOf(mapper);
  if (bulk?.includes(kind)) return undefined;
  return new FlushError(
    'BULK_BYPASSES_PERSISTER',
    `A many-to-many would ${kind} a row of ${table} past the persister "${name}" of ${mapper.name}. Make it viewOnly, and change the ${mapper.name} objects.`,
  );
}
