import type { JoinNode } from './nodes.js';

/** The key under which a relationship gives the joins that follow it. */
export const joinsSymbol: unique symbol = Symbol('athanor.joins');

/** What a select can join along: a relationship to a class whose table is called `Name`. */
export interface JoinPath<Name extends string = string> {
  /** For types only. */
  readonly $leadsTo: Name;
}

interface Joins {
  [joinsSymbol](kind: 'inner' | 'left', alias: unknown): readonly JoinNode[];
}

export function isJoinPath(value: unknown): value is JoinPath & Joins {
  return typeof value === 'object' && value !== null && joinsSymbol in value;
}
