import {
  and,
  type ClassOf,
  type ColumnAttribute,
  type Condition,
  getAttribute,
  inspect,
  listen,
  type Mapper,
  type RelationshipAttribute,
  type Session,
  select,
  setAttribute,
  type TableColumn,
} from '@athanor/orm';
import { isIn } from './is-in.js';
import type { MarkerFinder } from './marker.js';

type Entity = Record<string, unknown>;

const OWNERS_PER_QUERY = 500;

const columnsOf = (attributes: readonly ColumnAttribute[]): TableColumn[] => attributes.map(({ column }) => column);

/** The condition that finds what some owners are related to, whether or not it is deleted. */
function relatedTo(owners: readonly Entity[], { join, role }: RelationshipAttribute): Condition {
  const valuesOf = (attributes: readonly ColumnAttribute[]): unknown[][] =>
    owners.map((owner) => attributes.map(({ key }) => getAttribute(owner, key))).filter((row) => !row.includes(null));
  if (join.kind === 'link') {
    const [own, other] = role === 'members' ? [join.parentKeys, join.childKeys] : [join.childKeys, join.parentKeys];
    return isIn(columnsOf(other), valuesOf(own));
  }
  const linked = select(Object.fromEntries(join.other.foreignKey.columns.map((column) => [column.key, column])))
    .from(join.table)
    .where(
      and(
        isIn(join.foreignKey.columns, valuesOf(join.keys)),
        ...join.constants.map(([column, value]) => column.eq(value)),
      ),
    );
  return isIn(columnsOf(join.other.keys), linked);
}

/** The object and all that its delete cascaded to: the rows along its cascades that were marked at the same time. */
async function deletedWith(session: Session, root: Entity, time: Date, markerOf: MarkerFinder): Promise<Set<Entity>> {
  const found = new Set([root]);
  for (let wave = [root]; wave.length > 0; ) {
    const owners = wave.splice(0, OWNERS_PER_QUERY);
    const mappers = new Set(owners.map(mappingOf));
    for (const relationship of new Set([...mappers].flatMap(({ relationships }) => relationships))) {
      if (!relationship.cascades.has('delete')) continue;
      const own = owners.filter((owner) => mappingOf(owner).isA(relationship.owner));
      for (const target of topmostMarked(relationship.target, markerOf)) {
        // The cascade went past all criteria, and so does its undoing. Only a lock sees past a snapshot.
        const all = session.query(target.class as ClassOf<Entity>).withoutCriteria();
        const query = target.family().every(({ space }) => space === target.space) ? all.forUpdate() : all;
        const members = await query.where(markerOf(target)!.column.eq(time)).where(relatedTo(own, relationship)).all();
        wave = wave.concat(members.filter((member) => !found.has(member)));
        for (const member of members) found.add(member);
      }
    }
  }
  return found;
}

function topmostMarked(mapper: Mapper, markerOf: MarkerFinder): Mapper[] {
  return markerOf(mapper) ? [mapper] : mapper.children.flatMap((child) => topmostMarked(child, markerOf));
}

const mappingOf = (entity: object): Mapper => inspect(entity).mapper;

/** Clears the marks through the objects, so that listeners and other plugins see ordinary updates. */
export async function restoreGraph(session: Session, root: object, markerOf: MarkerFinder): Promise<void> {
  const time = getAttribute(root as Entity, markerOf(mappingOf(root))!.key) as Date | null;
  if (time === null) return;
  const loaded = new Set<object>();
  const stop = listen(session, 'load', ({ entity }) => loaded.add(entity));
  for (const entity of await deletedWith(session, root as Entity, time, markerOf).finally(stop)) {
    setAttribute(entity, markerOf(mappingOf(entity))!.key, null);
  }
  await session.flush();
  // Any loaded collection may now lack a member.
  session.expire();
  // A reference would find them in the session, though a criterion may hide them.
  for (const entity of loaded) if (session.has(entity)) session.expunge(entity);
}
