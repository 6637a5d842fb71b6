import { insert, type Table, type TableColumn, type Transaction } from '@athanor/core';
import type { InstanceState } from '@athanor/mapper/internal';
import { groupBy } from '../base/grouping.js';
import { type LinkWrite, linkColumns } from '../plan/rows/link-write.js';
import type { Schedule } from '../plan/schedule.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

/** Up to this many links go one by one where a listener will be told which of them were written. */
const FEW_LINKS = 20;

/** Sends a plan's links of one kind. One that someone else has added or removed already is as it should be. */
export async function writeLinks(
  unit: UnitOfWork,
  transaction: Transaction,
  schedule: Schedule,
  kind: LinkWrite['kind'],
): Promise<void> {
  const { execute: options } = unit.settings;
  const links = schedule.links.filter((link) => link.kind === kind);
  for (const [side, ofSide] of groupBy(links, ({ side }) => side)) {
    const { table } = side;
    const columns = linkColumns(side);
    // Nobody else can know of a row that is not committed yet, so only links between older rows are contested.
    const isNew = (state: InstanceState | undefined): boolean => schedule.rows.writeOf(state)?.kind === 'insert';
    const mayBeTaken = kind === 'insert' && isTheKey(table, columns);
    const isContested = (link: LinkWrite): boolean =>
      kind === 'delete' || (mayBeTaken && !isNew(link.owner) && !isNew(link.member));
    const send = async (part: readonly LinkWrite[]): Promise<number> => {
      const rows = part.map((link) => link.row());
      if (kind === 'delete') return transaction.deleteRows(table, columns, rows, options);
      const values = rows.map((row) => Object.fromEntries(columns.map(({ key }, index) => [key, row[index]])));
      return (
        await transaction.run(
          insert(table)
            .values(values)
            .onConflict(...columns)
            .doNothing(),
          options,
        )
      ).rowCount;
    };
    for (const [contested, group] of groupBy(ofSide, isContested)) {
      if (!contested) {
        await transaction.insertRows(
          table,
          columns,
          group.map((link) => link.row()),
          [],
          options,
        );
        continue;
      }
      const singly = group.length <= FEW_LINKS && unit.events.has('afterFlush');
      for (const part of singly ? group.map((link) => [link]) : [group])
        if ((await send(part)) === 0) schedule.plan.leaveOut(part);
    }
  }
}

/** Whether these columns are a unique key of the table, and its only one but for a counter. */
function isTheKey({ uniqueKeys }: Table, columns: readonly TableColumn[]): boolean {
  const keys = uniqueKeys.filter((key) => !key.some(({ autoIncrement }) => autoIncrement));
  return (
    keys.length > 0 &&
    keys.every((key) => key.length === columns.length && key.every((column) => columns.includes(column)))
  );
}
