import type { DateSource } from '@athanor/mapper/internal';

/** Dates for one batch at a time. A new one for each row makes a large insert a sixth slower, through the garbage collector. */
export class SpareDates implements DateSource {
  readonly #dates: Date[] = [];
  #used = 0;

  at(time: number): Date {
    const date = this.#dates[this.#used++];
    if (date) date.setTime(time);
    else this.#dates.push(new Date(time));
    return this.#dates[this.#used - 1]!;
  }

  /** Call when nothing needs those that were given out. */
  reclaim(): void {
    this.#used = 0;
  }
}
