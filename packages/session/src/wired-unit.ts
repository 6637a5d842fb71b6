import type { ColumnAttribute, RelationshipAttribute } from '@athanor/mapper';
import type { InstanceState } from '@athanor/mapper/internal';
import { fetchRelated } from './load/related.js';
import { refreshStates } from './load/reread.js';
import { membersQuery } from './query/entity-query.js';
import { loadLazily } from './query/lazy.js';
import type { LoadContext, Related } from './unit/load-context.js';
import { UnitOfWork } from './unit/unit-of-work.js';

/** A unit of work with the reads that its objects and its lower layers call back for. */
export class WiredUnit extends UnitOfWork {
  load(state: InstanceState, relationship: RelationshipAttribute): Promise<void> {
    return loadLazily(this, state, relationship);
  }

  async fetchTargets(
    relationship: RelationshipAttribute,
    owners: readonly (readonly unknown[])[],
    { excluded, forPlanner }: LoadContext,
  ): Promise<Related> {
    return (await fetchRelated(this, [{ relationship }], owners, { excluded, forPlanner }))[0];
  }

  reread(
    states: readonly InstanceState[],
    columns: readonly ColumnAttribute[],
    advance: boolean,
    excluded: LoadContext['excluded'],
  ): Promise<unknown> {
    return refreshStates(this, states, { missing: 'ignore', columns, advance, excluded });
  }

  query(state: InstanceState, relationship: RelationshipAttribute): unknown {
    return membersQuery(this, state, relationship);
  }
}
