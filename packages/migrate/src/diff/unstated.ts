import {
  type ConstraintDescription,
  constraintsOf,
  groupConstraints,
  storedType,
  type TableColumn,
  type TableDescription,
} from '@athanor/core';
import { finalTargetOf, isExactType } from '@athanor/core/internal';
import type { DiffContext } from './context.js';
import { labelOf, listedColumns, nameOf, samePlace } from './names.js';
import type { TablePair } from './pairing.js';

// What a declaration does not state stays as the database has it: a comment, a collation, the size of an integer. It is
// removed only if the last generated migration stated it, since someone has then taken it out.

const COLUMN_PARTS = ['collation', 'comment', 'onUpdate', 'numbering'] as const;
const KEY_PARTS = [
  'deferrable',
  'nullsNotDistinct',
  'include',
  'termOptions',
  'match',
  'validate',
  'onDeleteColumns',
  'extra',
] as const;

type KeyParts = Partial<Record<(typeof KEY_PARTS)[number] | 'comment', unknown>>;

const partsOf = ({ kind }: ConstraintDescription): readonly (keyof KeyParts)[] =>
  kind === 'index' ? ['comment'] : kind === 'check' ? [] : KEY_PARTS;

/** Whether a column's declaration says exactly which SQL type it has. */
export function statesType({ type }: TableColumn, dialect: string): boolean {
  return isExactType(type, dialect) || isExactType(storedType(type), dialect);
}

/** Whether a column has its collation from a key that it refers to, which has it from the database. */
const isBorrowed = (column: TableColumn): boolean =>
  [column, finalTargetOf(column)].every((each) => each?.definition.collation === undefined);

/** What a table's declaration states, of all that it could leave open. */
export function statedIn({ table, declared }: Pick<TablePair, 'table' | 'declared'>, dialect: string): string[] {
  return [
    ...(['comment', 'options'] as const).filter((part) => declared[part] !== undefined),
    ...declared.columns.flatMap((column, i) =>
      [
        ...(statesType(table.columns[i]!, dialect) ? ['type'] : []),
        ...COLUMN_PARTS.filter(
          (part) => column[part] !== undefined && !(part === 'collation' && isBorrowed(table.columns[i]!)),
        ),
      ].map((part) => `${column.name}.${part}`),
    ),
    ...constraintsOf(declared).flatMap((item) =>
      partsOf(item).flatMap((part) => ((item as KeyParts)[part] === undefined ? [] : [`${nameOf(item)}.${part}`])),
    ),
  ];
}

/** What one table's declaration leaves open. */
export class Unstated {
  /** What stays for that reason and might surprise, such as `size is smallint`. */
  readonly kept: Set<string> = new Set();
  readonly #pair: TablePair;
  readonly #earlier: readonly string[];

  constructor(pair: TablePair, { previous }: DiffContext) {
    this.#pair = pair;
    this.#earlier = previous.find((other) => pair.live && samePlace(other, pair.live))?.stated ?? [];
  }

  /** Whether the last generated migration stated a part of the table, or of one of its columns or constraints. */
  wasStated(part: string, owner?: string): boolean {
    if (owner === undefined) return this.#earlier.includes(part);
    const oldName = this.#pair.renamed.find((name) => this.#pair.columns.get(name) === owner) ?? owner;
    return this.#earlier.includes(`${oldName}.${part}`);
  }

  /** A declared table whose constraints have what they leave open from their counterparts in the database. */
  withLiveConstraints(declared: TableDescription, live: TableDescription): TableDescription {
    const complete = (item: ConstraintDescription): ConstraintDescription => {
      const old = constraintsOf(live).find((other) => isCounterpart(item, other));
      const actsOtherwise = item.kind === 'foreignKey' && old?.kind === 'foreignKey' && item.onDelete !== old.onDelete;
      const open = partsOf(item).filter(
        (part) =>
          (item as KeyParts)[part] === undefined &&
          (old as KeyParts | undefined)?.[part] !== undefined &&
          !this.wasStated(part, nameOf(item)) &&
          !(part === 'onDeleteColumns' && actsOtherwise),
      );
      for (const part of open) this.kept.add(`${nameOf(item)} has its own ${part === 'extra' ? 'clauses' : part}`);
      return { ...item, ...Object.fromEntries(open.map((part) => [part, (old as KeyParts)[part]])) };
    };
    return { ...declared, ...groupConstraints(constraintsOf(declared).map(complete)) };
  }

  /** A sentence on what is kept, if anything is. */
  get notes(): string[] {
    if (this.kept.size === 0) return [];
    return [`${labelOf(this.#pair.declared)} keeps what its declaration leaves open: ${[...this.kept].join(', ')}.`];
  }
}

function isCounterpart(declared: ConstraintDescription, live: ConstraintDescription): boolean {
  if (declared.kind !== live.kind) return false;
  return declared.kind === 'index'
    ? declared.name === live.name
    : listedColumns(declared).join('\0') === listedColumns(live).join('\0');
}
