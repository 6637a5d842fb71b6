import type { ColumnAttribute } from '@athanor/mapper';
import { FlushError } from '../../base/errors.js';
import { push } from '../../base/grouping.js';
import { Change, type Dependency, type Write } from '../draft/write.js';

const HIGHEST_POSITION = 2 ** 31 - 1;

/** Repeatedly takes the writes that wait for no other. Those that remain are in a cycle, or behind one. */
function peel(writes: readonly Write[], waitsFor: (write: Write) => readonly Write[]): Write[] {
  const dependents = new Map<Write, Write[]>();
  const unmet = new Map<Write, number>();
  for (const write of writes) {
    const others = waitsFor(write);
    unmet.set(write, others.length);
    for (const other of others) push(dependents, other, write);
  }
  const ordered = writes.filter((write) => unmet.get(write) === 0);
  for (const write of ordered) {
    for (const dependent of dependents.get(write) ?? []) {
      const left = unmet.get(dependent)! - 1;
      unmet.set(dependent, left);
      if (left === 0) ordered.push(dependent);
    }
  }
  return ordered;
}

const prerequisites = (write: Write): Write[] => write.dependencies?.map(({ on }) => on) ?? [];

/** The writes that are in a cycle, or between two. */
function tangle(writes: readonly Write[], ordered: readonly Write[]): Set<Write> {
  const stuck = new Set(writes);
  for (const write of ordered) stuck.delete(write);
  const dependents = new Map<Write, Write[]>();
  for (const write of stuck) for (const other of prerequisites(write)) push(dependents, other, write);
  for (const write of peel([...stuck], (candidate) => dependents.get(candidate) ?? [])) stuck.delete(write);
  return stuck;
}

function auxiliary(of: Write, before: readonly unknown[], after: readonly unknown[]): Write {
  return Object.assign(new Change('update', of.state, of.why, before, after), { auxiliary: true, fixed: true });
}

const union = (a: readonly ColumnAttribute[] | undefined, b: readonly ColumnAttribute[]): ColumnAttribute[] => [
  ...new Set([...(a ?? []), ...b]),
];
const after = (on: Write): Dependency => ({ on, kind: 'follows', key: [], breakable: [] });

class Breaker {
  readonly added: Write[] = [];
  readonly #completions = new Map<Write, Write>();
  readonly #releases = new Map<Write, Write>();

  /** The row is written without the reference, and gets it once its target exists. */
  postpone(write: Write, dependency: Dependency): void {
    let completion = this.#completions.get(write);
    if (!completion) {
      completion = auxiliary(write, write.after, write.after);
      // What the database generates goes in an insert's own row, which the plan shows.
      completion.generated = write.kind === 'insert';
      completion.dependOn(after(write));
      this.#completions.set(write, completion);
      this.added.push(completion);
    }
    write.withheld = completion.attributes = union(completion.attributes, dependency.breakable);
    const moves = (other: Dependency): boolean =>
      other === dependency ||
      (other.kind === 'frees' && other.on !== write && other.key.some((key) => dependency.breakable.includes(key)));
    for (const other of write.dependencies!.filter(moves)) completion.dependOn(other);
    write.dependencies = write.dependencies!.filter((other) => !moves(other));
  }

  /** The row lets go of a reference or a unique value in an update of its own, ahead of its real write. */
  release(dependency: Dependency): void {
    const holder = dependency.on;
    let release = this.#releases.get(holder);
    if (!release) {
      release = auxiliary(holder, holder.before, holder.before);
      release.dependencies = holder.dependencies?.filter(({ kind }) => kind === 'follows');
      holder.dependOn(after(release));
      this.#releases.set(holder, release);
      this.added.push(release);
    }
    for (const attribute of dependency.breakable) {
      const spare = attribute.isPosition ? HIGHEST_POSITION - this.#releases.size : null;
      release.after = release.after.with(attribute.slot, spare);
    }
    release.attributes = union(release.attributes, dependency.breakable);
    if (holder.kind === 'update') holder.attributes = union(holder.attributes, dependency.breakable);
    dependency.on = release;
  }
}

function cycleError(stuck: ReadonlySet<Write>): FlushError {
  const steps = new Map<Write, Dependency>();
  let [write] = stuck as Set<Write> & [Write];
  while (!steps.has(write)) {
    const dependency = write.dependencies!.find(({ on }) => stuck.has(on))!;
    steps.set(write, dependency);
    write = dependency.on;
  }
  const cycle = [...steps].slice([...steps.keys()].indexOf(write));
  const told = cycle.slice(0, 6).map(([from, { on, key }]) => {
    const columns = key.length > 0 ? ` (${key.map(({ label }) => label).join(' + ')})` : '';
    return `the ${from.kind} of ${from.label} waits for the ${on.kind} of ${on.label}${columns}`;
  });
  return new FlushError(
    'FLUSH_CYCLE',
    `These writes form a cycle that cannot be broken: ${told.join('; ')}${cycle.length > 6 ? '; and so on' : ''}. ` +
      "Make one of those columns nullable or its constraint deferred, give a changed key's foreign keys onUpdate: 'cascade', or flush in two steps.",
  );
}

/** The writes in an order that meets their dependencies, with the auxiliary updates that it takes to break any cycle. */
export function breakCycles(
  given: readonly Write[],
  rankOf: (write: Write) => number,
): { writes: Write[]; ordered: Write[] } {
  // From the cheapest remedy to the dearest. The second keeps the references that agree with the order of the tables.
  const remedies: ((write: Write, dependency: Dependency) => boolean)[] = [
    (_, { optional }) => optional === true,
    (write, { kind, on, breakable }) => kind === 'needs' && breakable.length > 0 && rankOf(on) >= rankOf(write),
    (_, { breakable }) => breakable.length > 0,
  ];
  const breaker = new Breaker();
  for (;;) {
    const writes = [...given, ...breaker.added];
    const ordered = peel(writes, prerequisites);
    if (ordered.length === writes.length) return { writes, ordered };
    const stuck = tangle(writes, ordered);
    const applies = remedies.shift();
    if (!applies) throw cycleError(stuck);
    for (const write of stuck) {
      for (const dependency of write.dependencies!.filter((other) => stuck.has(other.on) && applies(write, other))) {
        if (!write.dependencies!.includes(dependency)) continue;
        if (dependency.optional) write.dependencies = write.dependencies!.filter((other) => other !== dependency);
        else if (dependency.kind === 'needs') breaker.postpone(write, dependency);
        else breaker.release(dependency);
      }
    }
  }
}
