import type { ForeignKey, Table, TableColumn } from '@athanor/core';
import type { ColumnAttribute, RelationshipAttribute } from './attributes.js';
import type { Mapper } from './mapper.js';

/**
 * A foreign key between two classes. The child's reference is the one truth about who belongs to whom: every
 * relationship over the key, on either side, is a view of it, so they cannot disagree.
 */
export interface Link {
  readonly kind: 'link';
  readonly foreignKey: ForeignKey;
  readonly child: Mapper;
  readonly parent: Mapper;
  readonly childKeys: readonly ColumnAttribute[];
  readonly parentKeys: readonly ColumnAttribute[];
  /** Whether `parentKeys` is the parent's primary key, in order. */
  readonly byPrimaryKey: boolean;
  /** Whether the child can do without a parent. */
  readonly nullable: boolean;
  /** Its place among a child's parents. */
  readonly parentSlot: number;
  /** Its place among a parent's ledgers. */
  readonly ledgerSlot: number;
  /** The child's relationships to the parent. */
  readonly references: RelationshipAttribute[];
  /** The parent's relationships to its children. */
  readonly views: RelationshipAttribute[];
}

/** One end of a link table. */
export interface JunctionSide {
  readonly kind: 'junction';
  readonly table: Table;
  /** The link table's key to this end. */
  readonly foreignKey: ForeignKey;
  readonly mapper: Mapper;
  readonly keys: readonly ColumnAttribute[];
  /** Other columns of the link table that have one value in all rows of this junction. */
  readonly constants: readonly (readonly [TableColumn, unknown])[];
  readonly other: JunctionSide;
  /** True for one end of the two. */
  readonly first: boolean;
  readonly ledgerSlot: number;
  /** This end's relationships to the other. */
  readonly views: RelationshipAttribute[];
}

/** Those of some relationships through which the program can write. */
export function writable(relationships: readonly RelationshipAttribute[]): RelationshipAttribute[] {
  return relationships.filter(({ options }) => !options.viewOnly);
}

/** Whether only view-only relationships use a join. A flush then acts as if there were none. */
export function isViewOnly(join: Link | JunctionSide): boolean {
  const opposite = join.kind === 'link' ? join.references : join.other.views;
  return join.views.every(onlyShows) && opposite.every(onlyShows);
}

const onlyShows = ({ options }: RelationshipAttribute): boolean => options.viewOnly === true;
