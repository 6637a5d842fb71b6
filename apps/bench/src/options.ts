import { parseArgs } from 'node:util';
import { DATABASES, type DatabaseKind } from './contenders/contender.js';
import { entries, MAIN_LANES } from './contenders/entries.js';
import { GROUPS, WIDE_SCHEMA } from './workloads/index.js';

export interface Options {
  dbs: DatabaseKind[];
  workloads: string[];
  /** Absent unless the command line names some, or asks for a quick run. */
  contenders?: string[];
  rounds: number;
  warmup: number;
  quick?: boolean;
  publish?: boolean;
  from?: string;
  out?: string;
  chart?: string;
  profile?: string;
}

function choose<T extends string>(flag: string, given: string | undefined, known: readonly T[]): T[] | undefined {
  return given?.split(',').map((name) => {
    if (known.includes(name as T)) return name as T;
    throw new Error(`--${flag} does not know "${name}". Choose from ${[...new Set(known)].join(', ')}.`);
  });
}

function count(flag: string, given: string): number {
  if (!/^[1-9]\d*$/.test(given)) throw new Error(`--${flag} takes a whole number above zero, not "${given}".`);
  return Number(given);
}

export function parseOptions(args: string[]): Options {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args,
    options: {
      db: text,
      workloads: text,
      contenders: text,
      rounds: text,
      warmup: text,
      quick: { type: 'boolean' },
      publish: { type: 'boolean' },
      from: text,
      out: text,
      chart: text,
      profile: text,
    },
  });
  const all = [...Object.values(GROUPS).flat(), WIDE_SCHEMA];
  const workloads =
    choose('workloads', values.workloads, [...all, ...Object.keys(GROUPS)]) ??
    (values.quick ? ['comparisons', 'requests'] : all);
  return {
    ...values,
    dbs: [...new Set(choose('db', values.db, DATABASES) ?? DATABASES)],
    workloads: [...new Set(workloads.flatMap((name) => GROUPS[name] ?? name))],
    contenders:
      choose(
        'contenders',
        values.contenders,
        entries.map(({ name }) => name),
      ) ?? (values.quick ? MAIN_LANES : undefined),
    rounds: count('rounds', values.rounds ?? '15'),
    warmup: count('warmup', values.warmup ?? '10'),
  };
}
