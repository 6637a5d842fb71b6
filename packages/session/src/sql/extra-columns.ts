import { type ExpressionNode, StatementError, walk } from '@athanor/core';
import { qualifierOf } from '@athanor/core/internal';
import type { QueryState } from './query-state.js';
import type { RowReader } from './row-reader.js';

/** The name of a joined source that an expression reads, if it reads one. */
function joinedSourceIn(root: ExpressionNode, { joins }: QueryState): string | undefined {
  const joined = joins.map(({ source }) => qualifierOf(source));
  const own: string[] = [];
  let found: string | undefined;
  walk(root, (node) => {
    // A select comes before its columns, and hides an outer source of the same name.
    if (node.kind === 'select')
      own.push(...[node.from ?? [], node.joins.map(({ source }) => source)].flat().map(qualifierOf));
    if (node.kind === 'column' && joined.includes(node.qualifier) && !own.includes(node.qualifier))
      found ??= node.qualifier;
  });
  return found;
}

/** A reader's columns, and after them values that belong to the query: its annotations, and what a page is sorted by. */
export function withExtraColumns(
  query: QueryState,
  reader: RowReader,
  extra: readonly ExpressionNode[],
): readonly ExpressionNode[] {
  if (extra.length === 0) return reader.columns;
  const joined =
    query.fansOut || query.lock ? extra.map((node) => joinedSourceIn(node, query)).find(Boolean) : undefined;
  if (joined) {
    const why = query.fansOut ? 'joins what may have several rows for one object' : 'locks';
    throw new StatementError(
      `An annotation or the order of a page cannot read ${joined}, since the query ${why}. Use a subquery.`,
    );
  }
  return [...reader.columns, ...extra.map(reader.source.adapt)];
}

/** The first `count` extra values of each object, once, where `objects` has the object of each row. */
export function extrasOf(
  objects: readonly unknown[],
  rows: readonly unknown[][],
  reader: RowReader,
  count: number,
): unknown[][] {
  const start = reader.columns.length;
  const extras = new Map<unknown, unknown[]>();
  for (const [index, object] of objects.entries())
    if (!extras.has(object)) extras.set(object, rows[index]!.slice(start, start + count));
  return [...extras.values()];
}
