import { AthanorError } from '@athanor/events';
import type { Mapper } from '@athanor/mapper';
import { accepts, type IdentityKey } from '@athanor/mapper/internal';
import type { LoadNode } from '../sql/load-plan.js';

const NONE: readonly PlainRow[] = [];

interface Related {
  readonly node: LoadNode;
  readonly targets: readonly PlainRow[];
  readonly earlier: Related | undefined;
}

/** A row of a plain read, with the keys that its object may leave out, and the rows that it leads to. */
export class PlainRow {
  readonly mapper: Mapper;
  /** By slot. */
  readonly values: readonly unknown[];
  readonly key: IdentityKey;
  /** A chain, since a row has few and a `Map` for each row is slow. */
  #related: Related | undefined;
  /** The last result of `reachedFrom` that has it, and its place there. */
  #reachedIn: readonly PlainRow[] = NONE;
  #place = 0;

  constructor(mapper: Mapper, values: readonly unknown[], key: IdentityKey) {
    this.mapper = mapper;
    this.values = values;
    this.key = key;
  }

  /** The targets of some owners, each once. If `endless`, so are those of the targets, through all levels. */
  static reachedFrom(owners: readonly PlainRow[], node: LoadNode, endless = false): PlainRow[] {
    const reached: PlainRow[] = [];
    const visit = (owner: PlainRow): void => {
      for (const target of owner.targetsOf(node)) {
        if (target.#reachedIn === reached) continue;
        target.#reachedIn = reached;
        target.#place = reached.push(target) - 1;
      }
    };
    owners.forEach(visit);
    // The array grows as it is read.
    if (endless) for (const owner of reached) visit(owner);
    return reached;
  }

  /** Its index in the last result of `reachedFrom` that has it. */
  get place(): number {
    return this.#place;
  }

  get storedValues(): readonly unknown[] {
    return this.values;
  }

  get hasRow(): boolean {
    return true;
  }

  relate(node: LoadNode, targets: readonly PlainRow[]): void {
    const { relationship } = node;
    if (!relationship.many && targets.length > 1) {
      throw new AthanorError(
        'MULTIPLE_RESULTS',
        `${relationship.label} is a one-to-one, but ${targets.length} rows fit. Make its foreign key unique.`,
      );
    }
    const isNarrowedAway =
      relationship.role === 'reference' && targets[0] && accepts(relationship, targets[0]) === false;
    this.#related = { node, targets: isNarrowedAway ? NONE : targets, earlier: this.#related };
  }

  targetsOf(node: LoadNode): readonly PlainRow[] {
    let related = this.#related;
    while (related && related.node !== node) related = related.earlier;
    return related?.targets ?? NONE;
  }
}
