import type { ColumnState } from './column-state.js';

let depth = 0;
let queued: [ColumnState, string][] | undefined;

/** Tells an object's manager of a change, once the whole graph is consistent again. */
export function notify(state: ColumnState, key: string): void {
  const { manager } = state.mapper;
  if (!manager.attributeChanged) return;
  if (depth === 0) manager.attributeChanged(state.entity, key);
  else {
    queued ??= [];
    queued.push([state, key]);
  }
}

/** Runs a change of several attributes or objects, and holds their notifications until it is over. */
export function atomically<Result>(change: () => Result): Result {
  depth++;
  try {
    return change();
  } finally {
    if (--depth === 0 && queued) {
      const due = queued;
      queued = undefined;
      for (const [state, key] of due) notify(state, key);
    }
  }
}
