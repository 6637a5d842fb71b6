import type { GuardStep, SchemaChange, SchemaStep } from '@athanor/core';
import { isGuard, isRebuild } from '../migration.js';
import type { DiffContext } from './context.js';
import { guardsOf } from './guards.js';

const OPPOSITES = {
  createTable: 'dropTable',
  dropTable: 'createTable',
  addColumn: 'dropColumn',
  dropColumn: 'addColumn',
  addConstraint: 'dropConstraint',
  dropConstraint: 'addConstraint',
  createEnum: 'dropEnum',
  dropEnum: 'createEnum',
} as const;

/** The change that undoes one. */
export function invert(change: SchemaChange): SchemaChange {
  switch (change.kind) {
    case 'renameTable':
      return { ...change, table: { schema: change.table.schema, name: change.to }, to: change.table.name };
    case 'renameColumn':
    case 'alterTable':
    case 'alterColumn':
    case 'alterEnum':
      return { ...change, from: change.to, to: change.from } as SchemaChange;
    default:
      return { ...change, kind: OPPOSITES[change.kind] } as SchemaChange;
  }
}

/** The steps of some changes. Rebuilds of one table that follow each other become one, after all of their guards. */
export function writeSteps(changes: readonly SchemaChange[], { alteration, ddl }: DiffContext): SchemaStep[] {
  const steps: SchemaStep[] = [];
  for (const change of changes) {
    const work = alteration.steps(change, ddl);
    const guards = guardsOf(change, ddl);
    while (isGuard(work[0])) guards.push(work.shift() as GuardStep);
    const [previous, next] = [steps.at(-1), work[0]];
    if (
      isRebuild(previous) &&
      isRebuild(next) &&
      change.kind !== 'alterEnum' &&
      previous.rebuild === next.rebuild &&
      previous.schema === next.schema
    ) {
      steps.pop();
      work[0] = { ...previous, edits: [...previous.edits, ...next.edits] };
    }
    steps.push(...guards, ...work);
  }
  return steps;
}
