import type { Entry } from '../contenders/entries.js';
import type { Options } from '../options.js';
import type { Result } from '../report/results.js';
import { sizesOf } from '../workloads/index.js';
import type { Sample } from '../workloads/workload.js';
import { LaneProcess } from './lane-process.js';
import type { Venue } from './servers.js';

const ONCE_MS = 20_000; // slower than this: run once
const SLOW_MS = 1_000; // slower than this once warm: take part in every third round
const WARM_MS = 2_000; // warm-up ends early after two rounds and this much running time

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

/** Runs one workload in interleaved rounds: one lane at a time, and the starting lane rotates. */
export async function compete(
  venue: Venue,
  name: string,
  entrants: readonly Entry[],
  options: Options,
): Promise<Result[]> {
  const sizes = sizesOf(name);
  const { fresh, writes, unit = 'ms', ...limits } = sizes[0]!;
  const warmup = fresh ? 0 : Math.min(options.warmup, limits.warmup ?? Infinity);
  const rounds = Math.min(options.rounds, limits.rounds ?? Infinity);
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
    started.push(await LaneProcess.start(entry, venue, flags));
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
    const sample = await lane.process.call('round', name, lane.size, thorough);
    agree(
      `${lane.size} ${thorough}`,
      lane.entry.name,
      `${sample.checksum}${writes ? `/${await lane.process.dump()}` : ''}`,
    );
    if (fresh) await lane.process.stop();

    lane.spent += sample.value;
    if (round < warmup) lane.slow = sample.value > SLOW_MS;
    lane.once = !fresh && round === 0 && sample.value > ONCE_MS;
    if (round >= warmup || lane.once) lane.samples.push(sample);
  }

  try {
    for (const entry of entrants) for (const size of sizes.keys()) await enter(entry, size);
    for (let round = 0; round < warmup + rounds; round++) {
      for (let i = 0; i < lanes.length; i++) {
        const lane = lanes[(i + round) % lanes.length]!;
        const rests = round < warmup ? round >= 2 && lane.spent > WARM_MS : lane.slow && (round - warmup) % 3 !== 0;
        if (!lane.once && !rests) await play(lane, round);
      }
    }
    if (!fresh) for (const lane of lanes) await lane.process.stop();
  } finally {
    for (const process of started) process.kill();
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
