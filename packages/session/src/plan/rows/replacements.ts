import { keyIn } from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import { nextVersion } from '../../persist/versions.js';
import type { Draft } from '../draft/draft.js';
import { Change, PendingKey, type Write } from '../draft/write.js';
import type { RowWrites } from './row-writes.js';

/** Whether a stored child has been moved from a deleted object to the new one with its key, and so never lets go of that key. */
function inheritsChildren(draft: Draft, { state, mapper, after }: Write): boolean {
  return mapper.incoming.some((link) =>
    draft
      .arrivals(state, link)
      .some(
        (child) =>
          child.hasRow &&
          !draft.doomed.has(child) &&
          keyIn(link.childKeys, child.storedValues) === keyIn(link.parentKeys, after),
      ),
  );
}

/**
 * The writes to send. A new object with the key of a deleted one is inserted after that delete, unless it has taken
 * over children: then the row cannot go even for a moment, and is overwritten.
 */
export function overwriteReplacedRows(draft: Draft, rows: RowWrites): readonly Write[] {
  const { writes } = rows;
  if (draft.doomed.size === 0 || draft.unit.changes.unflushed.pending.size === 0) return writes;
  const replaced = new Set<Write>();
  const sent = writes.map((write) => {
    const { mapper, after } = write;
    const unknown = write.kind !== 'insert' || mapper.primaryKey.some(({ slot }) => after[slot] instanceof PendingKey);
    const key = unknown ? undefined : keyIn(mapper.primaryKey, after);
    const old = key === undefined ? undefined : rows.writeOf(draft.unit.identity.get(mapper, key));
    if (old?.kind !== 'delete' || draft.keepsRow(old.state) || !inheritsChildren(draft, write)) return write;

    const writable = mapper.columns.filter((attribute) => !attribute.column.definition.computed);
    const passive = [...draft.leftToDatabase.values()].some((states) => states.includes(old.state));
    if (old.mapper !== mapper || passive || writable.some(({ slot }) => after[slot] === undefined)) {
      throw new FlushError(
        'FLUSH_CYCLE',
        `A ${write.label} takes the key and the children of ${old.label}, which needs the same class, a value for every ` +
          'column, and no rows left to the database to delete. Change the old object instead.',
      );
    }
    const { version } = mapper;
    if (version) {
      write.after = after.with(version.slot, nextVersion(version, old.before[version.slot]));
      write.dropBaseline(version);
    }
    const others = writable.filter((attribute) => !mapper.primaryKey.includes(attribute));
    replaced.add(old);
    const update = new Change(
      'update',
      write.state,
      write.why,
      old.before,
      write.after,
      others.length > 0 ? others : writable,
    );
    // What the database generates goes in the insert's own row, which the plan shows.
    update.generated = true;
    update.fixed = true;
    return update;
  });
  return sent.filter((write) => !replaced.has(write));
}
