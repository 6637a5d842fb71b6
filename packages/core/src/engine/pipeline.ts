import type { CancelOptions } from '../dialect/executor.js';
import type { MaybePromise } from '../driver/driver.js';
import type { Link } from './link.js';

/** Work on a link. It calls `sent` if, by the time it returns, its last statement is on its way. */
export type Work<T> = (link: Link, sent?: () => void) => MaybePromise<T>;

/** Gets a link for the length of `work`, which it may repeat on another if that is safe. */
type Borrow = (work: (link: Link) => Promise<void>) => MaybePromise<void>;

type Outcome = PromiseSettledResult<unknown>;

interface Group {
  readonly members: Work<unknown>[];
  readonly outcomes: Promise<(position: number) => unknown>;
}

/**
 * Work that is added in one tick shares a connection, and waits for the server once. The server gets the same
 * statements in the same order as it would one by one. What comes after a failure fails with it.
 */
export class Pipeline {
  /** The groups that are still forming, by their executor. */
  readonly #forming = new Map<object, Group>();

  /** `borrow` and `limits` count for the first of a group only. */
  async add<T>(executor: object, borrow: Borrow, limits: CancelOptions, work: Work<T>): Promise<T> {
    const group = this.#forming.get(executor) ?? this.#form(executor, borrow, limits);
    const position = group.members.push(work) - 1;
    return (await group.outcomes)(position) as T;
  }

  #form(executor: object, borrow: Borrow, limits: CancelOptions): Group {
    const members: Work<unknown>[] = [];
    const outcomes = Promise.resolve().then(() => {
      this.#forming.delete(executor);
      return runGroup(members, borrow, limits);
    });
    const group = { members, outcomes };
    this.#forming.set(executor, group);
    return group;
  }
}

/** Resolves to a function that gives each member's result, or throws its error. */
async function runGroup(
  members: readonly Work<unknown>[],
  borrow: Borrow,
  limits: CancelOptions,
): Promise<(position: number) => unknown> {
  let results: unknown[] = [];
  let memberError: unknown;
  try {
    await borrow(async (link) => {
      results = [];
      for (const outcome of await sendInOrder(members, link, link.mayOverlap(limits))) {
        if (outcome.status === 'rejected') {
          memberError = outcome.reason;
          throw memberError;
        }
        results.push(outcome.value);
      }
    });
    return (position) => results[position];
  } catch (error) {
    // Any other error is that of the loan, which may have undone them all.
    const succeeded = error === memberError ? results.length : 0;
    return (position) => (position < succeeded ? results[position] : Promise.reject(error));
  }
}

/** Resolves when all that was sent has been answered, so that the link is never given back busy. */
async function sendInOrder(members: readonly Work<unknown>[], link: Link, overlaps: boolean): Promise<Outcome[]> {
  const outcomes: Promise<Outcome[]>[] = [];
  for (const work of members) {
    let isSent = false;
    const running = (async () =>
      work(link, () => {
        isSent = true;
      }))();
    outcomes.push(Promise.allSettled([running]));
    if (overlaps && isSent) continue;
    if ((await Promise.all(outcomes)).some(([outcome]) => outcome!.status === 'rejected')) break;
  }
  return (await Promise.all(outcomes)).flat();
}
