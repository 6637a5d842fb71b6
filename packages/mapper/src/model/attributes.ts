import type { CollectionAccess, CollectionFactory } from '@athanor/collections';
import type { ColumnType, Expression, ExpressionNode, OrderingNode, TableColumn } from '@athanor/core';
import type { Dispatcher } from '@athanor/events';
import type { AnyAttributeEvents } from '../contracts/events.js';
import type { AnyRelationshipOptions, Cascade, RelationshipKind } from '../contracts/relationships.js';
import type { JunctionSide, Link } from './joins.js';
import type { Mapper } from './mapper.js';

abstract class BaseAttribute {
  /** The class that declares it. Subclasses share the attribute. */
  readonly owner: Mapper;
  readonly key: string;
  /** @hidden */
  readonly events: Dispatcher<AnyAttributeEvents>;
  /** What errors call it: `Class.key`. */
  label: string;

  constructor(owner: Mapper, key: string, events: Dispatcher<AnyAttributeEvents>) {
    this.owner = owner;
    this.key = key;
    this.events = events;
    this.label = `${owner.name}.${key}`;
  }
}

/** A mapped column. */
export class ColumnAttribute extends BaseAttribute {
  readonly kind = 'column';
  /** Its place in an object's values. @hidden */
  readonly slot: number;
  readonly column: TableColumn;
  readonly type: ColumnType;
  /** As declared. In a table shared with other classes, the column is nullable even where this is not. */
  readonly nullable: boolean;
  readonly deferred: boolean;
  /** The SQL of a derived attribute, whose `column` is in no table. */
  readonly derived: Expression | undefined;
  /** Whether spread and JSON show it. */
  readonly enumerable: boolean;
  /** Its place among the values that can be edited in place, or -1. @hidden */
  readonly mutableSlot: number;
  /** The foreign keys that it is part of. @hidden */
  readonly links: Link[] = [];
  /** The relationships whose `where` reads it. @hidden */
  readonly filters: RelationshipAttribute[] = [];
  /** Whether it holds the position in an ordered list. @hidden */
  isPosition = false;

  constructor(
    owner: Mapper,
    key: string,
    column: TableColumn,
    nullable: boolean,
    events: Dispatcher<AnyAttributeEvents>,
    derived?: Expression,
  ) {
    super(owner, key, events);
    this.slot = owner.columns.length;
    this.column = column;
    this.type = column.type;
    this.nullable = nullable;
    this.deferred = column.definition.deferred === true;
    this.derived = derived;
    this.enumerable = !this.deferred && !column.definition.hidden;
    this.mutableSlot = this.type.mutable ? owner.mutableColumns.length : -1;
  }
}

/** A relationship's `where`. */
export interface RelationshipFilter {
  readonly condition: ExpressionNode;
  /** The values that its `eq` terms demand of a member. */
  readonly stamps: readonly (readonly [ColumnAttribute, unknown])[];
}

/** A relationship. */
export class RelationshipAttribute extends BaseAttribute {
  readonly kind = 'relationship';
  readonly declaredAs: RelationshipKind;
  readonly target: Mapper;
  readonly options: AnyRelationshipOptions;
  readonly cascades: ReadonlySet<Cascade>;
  /** Its place among an object's collections, or -1. @hidden */
  readonly slot: number;
  /** Whether it reads as a collection. */
  readonly many: boolean;
  readonly writeOnly: boolean;
  /** A `'reference'` follows this class's foreign key. The `'members'` are the objects that point back. */
  role: 'reference' | 'members' = 'members';
  join!: Link | JunctionSide;
  filter: RelationshipFilter | undefined;
  orderBy: readonly OrderingNode[] = [];
  collection!: CollectionFactory;
  access: CollectionAccess = 'readWrite';

  constructor(
    owner: Mapper,
    key: string,
    events: Dispatcher<AnyAttributeEvents>,
    declaration: { readonly kind: RelationshipKind; readonly options: AnyRelationshipOptions },
    target: Mapper,
    cascades: ReadonlySet<Cascade>,
  ) {
    super(owner, key, events);
    this.declaredAs = declaration.kind;
    this.target = target;
    this.options = declaration.options;
    this.cascades = cascades;
    this.slot = declaration.kind === 'manyToOne' ? -1 : owner.root.slotCounts.collections++;
    this.many = declaration.kind.endsWith('Many');
    this.writeOnly = this.options.collection === 'writeOnly';
  }
}

/** Whether a foreign key points at the target's table, which leaves out the target's concrete subclasses. */
export function pointsAtTarget({ role, join }: RelationshipAttribute): boolean {
  return role === 'reference' || join.kind === 'junction';
}

/** An association proxy. */
export class ProxyAttribute extends BaseAttribute {
  readonly kind = 'proxy';
  via!: RelationshipAttribute;
  /** The attribute of each member that it shows. */
  value!: ColumnAttribute | RelationshipAttribute;
  create!: (value: unknown) => object;
}

/** Anything that a class maps. */
export type Attribute = ColumnAttribute | RelationshipAttribute | ProxyAttribute;
