import type { Mapper } from '@athanor/mapper';
import type { IdentityKey, InstanceState } from '@athanor/mapper/internal';
import type { Read } from './freshness.js';

/** A read whose rows are still arriving, while its session goes on writing. */
export class OpenStream {
  readonly read: Read;
  /** The objects that came with the present batch, or were loaded for those that did. */
  readonly batch = new Set<InstanceState>();
  /** The objects that a flush has written since it began, by the keys that their rows had then. */
  readonly #written = new Map<Mapper, Map<IdentityKey, InstanceState>>();
  #anyRowWritten = false;

  constructor(read: Read) {
    this.read = read;
  }

  /** Whether the session may have written any row since the stream began. */
  get mayBeOvertaken(): boolean {
    return this.#anyRowWritten || this.#written.size > 0;
  }

  /** Whether the session may have written this row since, so that the stream's copy of it is not to be believed. */
  isOvertaken(space: Mapper, key: IdentityKey): boolean {
    return this.#anyRowWritten || this.writtenAs(space, key) !== undefined;
  }

  /** The object that a flush has written a row from. It may have another key by now. */
  writtenAs(space: Mapper, key: IdentityKey): InstanceState | undefined {
    return this.#written.get(space)?.get(key);
  }

  noteWritten(state: InstanceState): void {
    const { key, mapper } = state;
    if (key === undefined || this.writtenAs(mapper.space, key)) return;
    this.#written.set(mapper.space, (this.#written.get(mapper.space) ?? new Map()).set(key, state));
  }

  noteAnyRowWritten(): void {
    this.#anyRowWritten = true;
  }
}

/** A session's streams, from the outermost loop to the innermost. */
export class OpenStreams {
  #all: readonly OpenStream[] = NONE;

  get any(): boolean {
    return this.#all.length > 0;
  }

  get innermost(): OpenStream | undefined {
    return this.#all.at(-1);
  }

  open(read: Read): OpenStream {
    this.#all = [...this.#all, new OpenStream(read)];
    return this.innermost!;
  }

  close(stream: OpenStream): void {
    this.#all = this.#all.filter((other) => other !== stream);
  }

  /** The one whose present batch has the object. */
  holding(state: InstanceState): OpenStream | undefined {
    return this.#all.find(({ batch }) => batch.has(state));
  }

  /** A flush is about to update or delete the object's row. */
  noteWritten(state: InstanceState): void {
    for (const stream of this.#all) stream.noteWritten(state);
  }

  /** A statement, a cascade of the database's or a rollback changes rows that the session cannot name. */
  noteAnyRowWritten(): void {
    for (const stream of this.#all) stream.noteAnyRowWritten();
  }
}

const NONE: readonly OpenStream[] = [];
