import type { Table } from '@athanor/core';
import type { Mapper } from '@athanor/mapper';
import { joinsSubclassTable } from '../../base/foreign-keys.js';

/** The order of some classes' tables, parents first. */
export interface TableOrder {
  /** By the class at the top of each set of tables. */
  readonly positions: ReadonlyMap<Mapper, number>;
  /** Whether foreign keys run in a circle among them, so that no order of tables can be right for all rows. */
  readonly circular: boolean;
}

export function orderTables(mappers: Iterable<Mapper>): TableOrder {
  const owners = new Map<Table, Mapper>();
  const tablesOf = new Map<Mapper, Table[]>();
  const inheritance = new Set<unknown>();
  for (const mapper of mappers) {
    const { space, tables } = mapper;
    for (const { table } of tables) {
      if (owners.has(table)) continue;
      owners.set(table, space);
      tablesOf.set(space, [...(tablesOf.get(space) ?? []), table]);
      for (const key of table.references) if (joinsSubclassTable(mapper, key)) inheritance.add(key);
    }
    // Two classes may map one table.
    if (!tablesOf.has(space))
      tablesOf.set(
        space,
        tables.map(({ table }) => table),
      );
  }

  const positions = new Map<Mapper, number>();
  const visited = new Map<Mapper | Table, 'open' | 'done'>();
  let circular = new Set(owners.values()).size < tablesOf.size;
  // Tables with nothing to write are followed too: the database's own cascades run through them.
  const visit = (node: Mapper | Table): void => {
    if (visited.get(node) === 'open') circular = true;
    if (visited.has(node)) return;
    visited.set(node, 'open');
    for (const table of tablesOf.get(node as Mapper) ?? [node as Table]) {
      for (const key of table.references) {
        const harmless = inheritance.has(key) || (key.targetTable === table && !owners.has(table));
        if (!harmless) visit(owners.get(key.targetTable) ?? key.targetTable);
      }
    }
    visited.set(node, 'done');
    if (tablesOf.has(node as Mapper)) positions.set(node as Mapper, positions.size);
  };
  for (const space of tablesOf.keys()) visit(space);
  return { positions, circular };
}
