import { quietly } from './events.js';

/** What listeners have asked to start some work. The work runs once, and keeps its result, whatever they do. */
export class Wrappers {
  readonly #all: ((start: () => void) => void)[] = [];

  /** Adds one, inside those that were added before. */
  readonly add = (wrapper: (start: () => void) => void): void => {
    this.#all.push(wrapper);
  };

  /** Calls `work` within them. */
  run<T>(work: () => T, from = 0): T {
    const wrapper = this.#all[from];
    if (!wrapper) return work();
    let outcome: { value: T } | { error: unknown } | undefined;
    const start = (): NonNullable<typeof outcome> => {
      try {
        outcome ??= { value: this.run(work, from + 1) };
      } catch (error) {
        outcome = { error };
      }
      return outcome;
    };
    quietly(() => wrapper(() => void start()));
    const result = start();
    if ('error' in result) throw result.error;
    return result.value;
  }
}
