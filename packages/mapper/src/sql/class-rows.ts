import { StatementError } from '@athanor/core';
import { type CarriedRows, selectNode } from '@athanor/core/internal';
import type { Mapper } from '../model/mapper.js';
import { classCriterion } from '../model/polymorphism.js';
import { entitySource } from './entity-source.js';

/** What a class of a hierarchy stands for in the query builder's statements. */
export function classRows(mapper: Mapper): CarriedRows {
  return {
    condition: () => (mapper.inheritance === 'single' ? classCriterion(mapper)?.node : undefined),
    marks() {
      const { discriminator, identities, table } = mapper;
      const column = discriminator && mapper.columnOf(discriminator);
      return column?.table === table && identities.length > 0 ? { [column.key]: identities[0] } : undefined;
    },
    checkDelete(): void {
      if (mapper.tables.length === 1) return;
      throw new StatementError(
        `${mapper.name} is in several tables, which one delete cannot empty. Use session.query(${mapper.name}).delete().`,
      );
    },
    query() {
      if (mapper === mapper.space && mapper.family().every(({ space }) => space === mapper)) return undefined;
      const { from, joins, where, column } = entitySource(mapper);
      const stored = mapper.columns.filter(({ derived }) => !derived);
      const projection = { keys: stored.map(({ key }) => key), columns: stored.map(column) };
      return selectNode([], { projection, from, joins, where });
    },
  };
}
