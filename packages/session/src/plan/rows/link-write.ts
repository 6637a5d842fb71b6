import type { TableColumn } from '@athanor/core';
import type { InstanceState, JunctionSide } from '@athanor/mapper/internal';
import type { LinkEntry, PlanEntry } from '../../contracts/plan.js';
import { resolved } from '../draft/write.js';

export class LinkWrite implements LinkEntry {
  readonly kind: LinkEntry['kind'];
  readonly side: JunctionSide;
  readonly owner: InstanceState;
  readonly member: InstanceState | undefined;
  /** The owner's key, and then the member's. */
  readonly keys: readonly unknown[];
  readonly cause: PlanEntry | undefined;

  constructor(
    kind: LinkEntry['kind'],
    side: JunctionSide,
    owner: InstanceState,
    member: InstanceState | undefined,
    keys: readonly unknown[],
    cause?: PlanEntry,
  ) {
    this.kind = kind;
    this.side = side;
    this.owner = owner;
    this.member = member;
    this.keys = keys;
    this.cause = cause;
  }

  get table(): string {
    return this.side.table.name;
  }

  get entity(): object {
    return this.owner.entity;
  }

  get related(): object | undefined {
    return this.member?.entity;
  }

  get reason(): string {
    if (this.cause)
      return this.cause.kind === 'delete' ? `${this.cause.label} is deleted` : `the key of ${this.cause.label} changes`;
    const view = this.side.views[0] ?? this.side.other.views[0];
    return `${this.kind === 'insert' ? 'added to' : 'removed from'} ${view?.label}`;
  }

  get values(): Record<string, unknown> {
    const row = this.row();
    return Object.fromEntries(linkColumns(this.side).map(({ key }, index) => [key, row[index]]));
  }

  /** The values for `linkColumns`. */
  row(): unknown[] {
    const all = allLinkColumns(this.side);
    const values = [...this.keys, ...this.side.constants.map(([, value]) => value)];
    return values.flatMap((value, index) => (all.indexOf(all[index]!) === index ? [resolved(value, all[index]!)] : []));
  }
}

const columnsOfSide = new WeakMap<JunctionSide, readonly TableColumn[]>();

function allLinkColumns(side: JunctionSide): readonly TableColumn[] {
  const columns = columnsOfSide.get(side) ?? [
    ...side.foreignKey.columns,
    ...side.other.foreignKey.columns,
    ...side.constants.map(([column]) => column),
  ];
  columnsOfSide.set(side, columns);
  return columns;
}

/** The columns that a junction writes. One that both keys share, such as a tenant's, stands once. */
export function linkColumns(side: JunctionSide): TableColumn[] {
  return [...new Set(allLinkColumns(side))];
}
