import { comparisons } from './comparisons.js';
import { scaling } from './scaling.js';
import type { Workload } from './workload.js';

/** The workload of a name at each of its sizes. A comparison has one size. */
export const sizesOf = (name: string): Workload[] => scaling[name] ?? [comparisons[name]!];

export const WIDE_SCHEMA = 'wide-schema';

/** Names that stand for several workloads on the command line. */
export const GROUPS: Record<string, string[]> = {
  comparisons: Object.keys(comparisons),
  scaling: Object.keys(scaling),
};
