import { qualifierOf, replaceColumns } from '@athanor/core/internal';
import type { Mapper } from '@athanor/mapper';
import { sameSpaceFamily } from '@athanor/mapper/internal';
import type { QueryState } from './query-state.js';

/** A query that also outer-joins the tables of the subclasses whose columns its conditions or its order read. */
export function withImpliedSubclasses(query: QueryState): QueryState {
  const { mapper, where, orderBy, joins, subclasses = [] } = query;
  if (mapper.children.length === 0) return query;
  const present = [
    ...[mapper, ...subclasses].flatMap(({ tables }) => tables.map(({ table }) => table.name)),
    ...joins.map(({ source }) => qualifierOf(source)),
  ];
  const isRead = ({ table }: Mapper): boolean => {
    let read = false;
    for (const node of [
      where ?? [],
      orderBy,
      [...(query.annotations?.values() ?? [])],
      joins.flatMap(({ on }) => on ?? []),
    ].flat()) {
      // It looks only outside of the subqueries that have the table themselves.
      replaceColumns(node, new Set([table.name]), (column) => {
        read ||= column.table === table;
        return undefined;
      });
    }
    return read;
  };
  const implied = sameSpaceFamily(mapper).filter(
    (member) => member.inheritance === 'joined' && !present.includes(member.table.name) && isRead(member),
  );
  return implied.length === 0 ? query : { ...query, subclasses: [...subclasses, ...implied] };
}
