import { comparisons } from './comparisons.js';
import { requests } from './requests.js';
import { scaling } from './scaling.js';
import type { Workload } from './workload.js';

/** The workload of a name at each of its sizes. Only those of `scaling` have two. */
export const sizesOf = (name: string): Workload[] => scaling[name] ?? [comparisons[name] ?? requests[name]!];

export const WIDE_SCHEMA = 'wide-schema';

/** Names that stand for several workloads on the command line. */
export const GROUPS: Record<string, string[]> = {
  comparisons: Object.keys(comparisons),
  requests: Object.keys(requests),
  scaling: Object.keys(scaling),
};
