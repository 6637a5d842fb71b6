import type { Entry } from '../contenders/entries.js';
import type { Options } from '../options.js';
import type { Result } from '../report/results.js';
import { sizesOf } from '../workloads/index.js';
import type { Sample, Workload } from '../workloads/workload.js';
import { startDelayingRelay } from './delaying-relay.js';
import { LaneProcess } from './lane-process.js';
import type { Venue } from './servers.js';

const ONCE_MS = 20_000; // slower than this: run once

/** How a run saves time on its slow lanes. */
const PACES = {
  // A lane leaves the warm-up after `leastWarmup` rounds and `warmMs` of running time. If it is then slower than
  // `slowMs`, it takes part in every third round.
  full: { leastWarmup: 2, warmMs: 2_000, slowMs: 1_000 },
  quick: { leastWarmup: 1, warmMs: 1_000, slowMs: 700 },
};

/** One contender at one size of the workload. */
interface Lane {
  entry: Entry;
  size: number;
  process: LaneProcess;
  samples: Sample[];
  spent: number;
  slow?: boolean;
  once?: boolean;
}

/** Returns a check that throws when two lanes disagree on a round of the same kind. */
function referee(title: string): (kind: string, from: string, got: string) => void {
  const firsts = new Map<string, { from: string; got: string }>();
  return (kind, from, got) => {
    const first = firsts.get(kind) ?? { from, got };
    firsts.set(kind, first);
    if (got !== first.got) throw new Error(`${title}: ${from} gave ${got}, and ${first.from} gave ${first.got}.`);
  };
}

/** A quick run takes fewer rounds where each needs new tables, a new process or a large load. */
function quickLimits({ unit, writes, remote, rounds }: Workload): Pick<Workload, 'warmup' | 'rounds'> {
  if (unit === 'bytes') return { rounds: 1 };
  if (remote || rounds) return { warmup: 2, rounds: 3 };
  return writes ? { warmup: 3, rounds: 3 } : { warmup: 6, rounds: 5 };
}

/** Runs one workload in interleaved rounds: one lane at a time, and the starting lane rotates. */
export async function compete(
  venue: Venue,
  name: string,
  entrants: readonly Entry[],
  options: Options,
): Promise<Result[]> {
  const sizes = sizesOf(name);
  const { fresh, writes, remote, unit = 'ms', ...limits } = sizes[0]!;
  if (remote && !venue.scratch) return [];
  const relay = remote && (await startDelayingRelay(venue.scratch!.url, remote.delay));
  const { leastWarmup, warmMs, slowMs } = PACES[options.quick ? 'quick' : 'full'];
  const most = options.quick ? quickLimits(sizes[0]!) : limits;
  const warmup = fresh ? 0 : Math.min(options.warmup, most.warmup ?? Infinity);
  const rounds = Math.min(options.rounds, most.rounds ?? Infinity);
  // Lanes on a server share its tables.
  const reseeds = writes || (venue.scratch ? sizes.length > 1 : fresh);
  const agree = referee(`${venue.db} ${name}`);
  const started: LaneProcess[] = [];
  const lanes: Lane[] = [];

  async function start(entry: Entry, size: number): Promise<LaneProcess> {
    const file = [venue.db, name, entry.name, ...(sizes.length > 1 ? [size] : [])].join('.');
    const flags = options.profile
      ? ['--cpu-prof', `--cpu-prof-dir=${options.profile}`, `--cpu-prof-name=${file}.cpuprofile`]
      : [];
    started.push(await LaneProcess.start(entry, venue, flags, relay?.url));
    return started.at(-1)!;
  }

  async function enter(entry: Entry, size: number): Promise<void> {
    const process = await start(entry, size);
    if (!(await process.call('admitted', name))) return process.stop();
    if (!reseeds && (!venue.scratch || lanes.length === 0)) await process.seed(sizes[size]!.data);
    if (fresh) await process.stop();
    lanes.push({ entry, size, process, samples: [], spent: 0 });
  }

  async function play(lane: Lane, round: number): Promise<void> {
    const thorough = round === 0;
    if (fresh) lane.process = await start(lane.entry, lane.size);
    if (reseeds) await lane.process.seed(sizes[lane.size]!.data);
    const tripsBefore = relay?.roundTrips ?? 0;
    const sample = await lane.process.call('round', name, lane.size, thorough);
    if (remote && relay) sample.roundTrips = (relay.roundTrips - tripsBefore) / remote.requests;
    agree(
      `${lane.size} ${thorough}`,
      lane.entry.name,
      `${sample.checksum}${writes ? `/${await lane.process.dump(sizes[lane.size]!.data)}` : ''}`,
    );
    if (fresh) await lane.process.stop();

    lane.spent += sample.value;
    if (round < warmup) lane.slow = sample.value > slowMs;
    lane.once = !fresh && round === 0 && sample.value > ONCE_MS;
    if (round >= warmup || lane.once) lane.samples.push(sample);
  }

  try {
    for (const entry of entrants) for (const size of sizes.keys()) await enter(entry, size);
    for (let round = 0; round < warmup + rounds; round++) {
      for (let i = 0; i < lanes.length; i++) {
        const lane = lanes[(i + round) % lanes.length]!;
        const rests =
          round < warmup ? round >= leastWarmup && lane.spent > warmMs : lane.slow && (round - warmup) % 3 !== 0;
        if (!lane.once && !rests) await play(lane, round);
      }
    }
    if (!fresh) for (const lane of lanes) await lane.process.stop();
  } finally {
    for (const process of started) process.kill();
    relay?.close();
  }
  return lanes.map(({ entry, size, samples }) => ({
    db: venue.db,
    workload: name,
    contender: entry.name,
    size,
    unit,
    samples,
  }));
}
