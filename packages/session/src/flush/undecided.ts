import type { ColumnAttribute, Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  accepts,
  type InstanceState,
  type JunctionSide,
  junctionsOver,
  keyFrom,
  keyIn,
  type Link,
  mapperOfTable,
  parentOf,
} from '@athanor/mapper/internal';
import { groupBy } from '../base/grouping.js';
import { refreshStates } from '../load/reread.js';
import { selectIn } from '../load/select-in.js';
import type { Write } from '../plan/draft/write.js';
import { type LinkWrite, linkColumns } from '../plan/rows/link-write.js';
import type { Schedule } from '../plan/schedule.js';
import { PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/**
 * After a flush: reads again the loaded collections that its rows may have joined or left, where memory cannot tell.
 * That is so under a filter that needs the database, and where a link table is also mapped as a class.
 */
export async function reloadUndecided(unit: UnitOfWork, { rows, links }: Schedule): Promise<void> {
  const due = new Map<RelationshipAttribute, Set<InstanceState>>();
  const reload: Reload = (owner, view) => {
    const extent = owner?.status === 'persistent' && owner.tracker === unit && owner.collectionOf(view)?.extent;
    if (extent && extent !== 'part') due.set(view, (due.get(view) ?? new Set<InstanceState>()).add(owner));
  };
  for (const mapper of rows.mappers) {
    const filtered = viewsOnto(mapper).filter(({ filter }) => filter);
    const throughIt = junctionsThrough(mapper);
    if (filtered.length === 0 && throughIt.length === 0) continue;
    const writes = rows.writes.filter((write) => write.mapper === mapper);
    for (const view of filtered) findUnderFilter(unit, view, writes, reload);
    for (const side of throughIt) findThroughClass(unit, side, writes, reload);
  }
  for (const link of links) findForLink(link, reload);
  await forgetUnlinked(unit, links);
  for (const [relationship, owners] of due) await selectIn(unit, [{ relationship }], [...owners], PLAIN);
}

type Reload = (owner: InstanceState | null | undefined, view: RelationshipAttribute) => void;

const viewsOnto = ({ links, junctions }: Mapper): RelationshipAttribute[] =>
  [...links, ...junctions.map(({ other }) => other)].flatMap(({ views }) => views);

/** The ends of the many-to-many relationships whose link table is one of a class's. */
function junctionsThrough({ tables }: Mapper): JunctionSide[] {
  return tables.flatMap(({ table }) => junctionsOver(table));
}

function findUnderFilter(
  unit: UnitOfWork,
  view: RelationshipAttribute,
  writes: readonly Write[],
  reload: Reload,
): void {
  const { join } = view;
  const mayMatter = ({ filters, links }: ColumnAttribute): boolean =>
    filters.includes(view) || links.includes(join as Link);
  const undecided = writes.filter(
    ({ kind, state, attributes }) =>
      (kind === 'insert' || attributes.some(mayMatter)) && accepts(view, state) === undefined,
  );
  if (join.kind === 'link') for (const { state } of undecided) reload(parentOf(state, join), view);
  else if (undecided.some(({ kind }) => kind === 'update'))
    for (const owner of unit.statesOf(view.owner)) reload(owner, view);
}

function findThroughClass(unit: UnitOfWork, side: JunctionSide, writes: readonly Write[], reload: Reload): void {
  const { mapper } = writes[0]!;
  const attributes = side.foreignKey.columns.flatMap((column) => mapper.attributeFor(column) ?? []);
  const keys = new Set(
    writes.flatMap((write) => [
      keyFrom(attributes, (attribute) => write.storedValue(attribute)),
      keyIn(attributes, write.state.values),
    ]),
  );
  const byPrimaryKey = side.keys.every((key, index) => key === side.mapper.primaryKey[index]);
  const owners = byPrimaryKey
    ? [...keys].map((key) => (key === undefined ? undefined : unit.identity.get(side.mapper, key)))
    : unit.statesOf(side.mapper).filter(({ values }) => keys.has(keyIn(side.keys, values)));
  for (const view of side.views) for (const owner of owners) reload(owner, view);
}

function findForLink({ kind, side, owner, member }: LinkWrite, reload: Reload): void {
  const findAt = (end: JunctionSide, holder: InstanceState | undefined, other: InstanceState | undefined): void => {
    if (!holder?.collections) return;
    for (const view of end.views)
      if (kind === 'insert' && other && accepts(view, other) === undefined) reload(holder, view);
    // The link row is also an object of a class, which memory does not make.
    for (const { foreignKey, views } of holder.mapper.incoming) {
      if (foreignKey.table === side.table) for (const view of views) reload(holder, view);
    }
  };
  findAt(side, owner, member);
  findAt(side.other, member, owner);
}

/** Has the objects go whose rows a many-to-many has deleted as links. */
async function forgetUnlinked(unit: UnitOfWork, links: readonly LinkWrite[]): Promise<void> {
  const deletes = links.filter(({ kind, side }) => kind === 'delete' && mapperOfTable(side.table));
  for (const [side, ofSide] of groupBy(deletes, ({ side }) => side)) {
    const mapper = mapperOfTable(side.table)!;
    const attributes = linkColumns(side).map((column) => mapper.attributeFor(column)!);
    const keys = new Set(ofSide.map((link) => link.row()).map((row) => keyFrom(attributes, (_, index) => row[index])));
    const held = unit.statesOf(mapper).filter(({ storedValues }) => keys.has(keyIn(attributes, storedValues)));
    await refreshStates(unit, held, { missing: 'deleted' });
  }
}
