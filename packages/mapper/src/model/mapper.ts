import type { ExpressionNode, Table, TableColumn } from '@athanor/core';
import { Dispatcher } from '@athanor/events';
import { ENTITY_EVENTS, type EntityEvents } from '../contracts/events.js';
import type { InstrumentationManager } from '../contracts/manager.js';
import type { EntityOptions, Identity, SubentityOptions } from '../contracts/options.js';
import type { ClassOf } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import type { Attribute, ColumnAttribute, RelationshipAttribute } from './attributes.js';
import type { JunctionSide, Link } from './joins.js';
import type { RelationshipExpression } from './relationship-expression.js';

/** One of the tables that hold an object. */
export interface MappedTable {
  readonly table: Table;
  /** The columns that hold the class's attributes, without `keyColumns` in a joined table. */
  readonly columns: readonly TableColumn[];
  readonly attributes: readonly ColumnAttribute[];
  /** The columns that find an object's row, and the attributes that give their values. */
  readonly keyColumns: readonly TableColumn[];
  readonly keyAttributes: readonly ColumnAttribute[];
  /** What a joined table's row must also meet. */
  readonly criteria: ExpressionNode | undefined;
}

/** How a class is stored beside its parent. */
export type Inheritance = 'root' | 'single' | 'joined' | 'concrete';

export interface MapperSettings {
  readonly base: ClassOf;
  readonly table: Table;
  readonly options: EntityOptions & SubentityOptions;
  readonly configure: (mapper: Mapper) => void;
  readonly inheritance?: Inheritance;
  readonly parent?: Mapper;
  /** The mapping that this is an `entityVariant` of. */
  readonly original?: Mapper;
  /** The class was not made by `entity()`, so its objects have no state until they are adopted. */
  readonly plain?: boolean;
  /** The accessors that a plain class has of its own for some attributes, which its manager wraps. */
  readonly accessors?: ReadonlyMap<string, PropertyDescriptor>;
}

/** All that is known about a mapped class, for plugins to read. Lists include what it inherits. Hidden members are not API. */
export class Mapper {
  /** @hidden */
  readonly settings: MapperSettings;
  readonly options: EntityOptions & SubentityOptions;
  readonly inheritance: Inheritance;
  /** The table of its own columns. */
  readonly table: Table;
  readonly parent: Mapper | undefined;
  readonly root: Mapper;
  /** The topmost class whose keys this one shares: the root, or the nearest concrete class. */
  readonly space: Mapper;
  /** Every declared subclass, whether or not its class is known. */
  readonly children: Mapper[] = [];
  /** The class that rows load as. */
  class: ClassOf;
  name: string;
  /** `'constructed'` is a guess, which a class named to `connect`, a query or a relationship overrules. @hidden */
  known: false | 'constructed' | 'named' = false;
  /** @hidden */
  ready = false;
  /** Why configuring it failed. @hidden */
  failure: unknown;
  /** On the root: advances when the hierarchy or its relationships change, which outdates what was derived from them. @hidden */
  revision = 0;
  /** On the root: how many places each kind of per-object array has. @hidden */
  readonly slotCounts = { parents: 0, collections: 0, ledgers: 0 };

  /** `Class.c`. A derived attribute is in it as an expression, without the members of a table's column. */
  readonly c: Record<string, TableColumn | RelationshipExpression> = Object.create(null);
  readonly attributes = new Map<string, Attribute>();
  /** By slot. */
  readonly columns: ColumnAttribute[] = [];
  /** @hidden */
  readonly mutableColumns: ColumnAttribute[] = [];
  /** Those of them whose values a custom type copies. @hidden */
  readonly customColumns: ColumnAttribute[] = [];
  readonly relationships: RelationshipAttribute[] = [];
  /** Its own fields that are thunks, which run when it is configured. @hidden */
  readonly thunks = new Map<string, () => unknown>();
  primaryKey: readonly ColumnAttribute[] = [];
  version: ColumnAttribute | undefined;
  discriminator: ColumnAttribute | undefined;
  /** From the base table down. */
  tables: readonly MappedTable[] = [];
  /** Its foreign keys that a relationship uses. @hidden */
  readonly links: Link[] = [];
  /** Those of other classes that point at it. @hidden */
  readonly incoming: Link[] = [];
  readonly junctions: JunctionSide[] = [];
  /** @hidden */
  readonly events: Dispatcher<EntityEvents<object>>;
  /** Whether any one of its objects has ever had a listener of its own. @hidden */
  heardSingly = false;
  /** @hidden */
  manager!: InstrumentationManager;
  readonly #byColumn = new Map<TableColumn, ColumnAttribute>();

  constructor(settings: MapperSettings) {
    const { parent } = settings;
    this.settings = settings;
    this.options = settings.options;
    this.inheritance = settings.inheritance ?? 'root';
    this.table = settings.table;
    this.class = settings.base;
    this.name = settings.base.name || settings.table.name;
    this.parent = parent;
    this.root = parent?.root ?? this;
    this.space = parent && this.inheritance !== 'concrete' ? parent.space : this;
    const above = parent ?? settings.original;
    this.events = new Dispatcher<EntityEvents<object>>(...(above ? [above.events] : [])).only(ENTITY_EVENTS);
  }

  /** The discriminator's values for exactly this class. */
  get identities(): readonly Identity[] {
    return this.options.identity === undefined ? [] : [this.options.identity].flat();
  }

  /** Runs its thunks and checks, once. */
  configured(): this {
    if (!this.ready) this.settings.configure(this);
    return this;
  }

  /** @hidden */
  bind(entityClass: ClassOf, how: 'constructed' | 'named' = 'named'): void {
    if (this.known === 'named' || (this.known && how === 'constructed')) {
      if (how === 'constructed' || entityClass === this.class || this.class.prototype instanceof entityClass) return;
      throw new MappingError(
        `${entityClass.name} shares its mapping with ${this.name}, which its rows load as. ` +
          `Use ${this.name}, or declare ${entityClass.name} with subentity().`,
      );
    }
    this.known = how;
    this.class = entityClass;
    this.name = entityClass.name || this.name;
    for (const attribute of this.attributes.values()) {
      if (attribute.owner === this) attribute.label = `${this.name}.${attribute.key}`;
    }
  }

  /** Whether it is that class or one of its subclasses. */
  isA(other: Mapper): boolean {
    return this === other || (this.root === other.root && this.parent?.isA(other) === true);
  }

  /** Whether its class is one of these, or a subclass or a variant of one. */
  isAmong(classes: readonly ClassOf[]): boolean {
    return classes.some((listed) => this.class === listed || this.class.prototype instanceof listed);
  }

  /** Itself and all its declared subclasses, parents first. */
  family(): Mapper[] {
    return [this, ...this.children.flatMap((child) => child.family())];
  }

  /** The attribute that a column of any of its tables holds. */
  attributeFor(column: TableColumn | undefined): ColumnAttribute | undefined {
    return column && (this.#byColumn.get(column) ?? this.parent?.attributeFor(column));
  }

  /** @hidden */
  mapColumn(column: TableColumn, attribute: ColumnAttribute): void {
    this.#byColumn.set(column, attribute);
  }

  /** The column that holds an attribute for this class. A concrete class has its own copy of each inherited one. */
  columnOf(attribute: ColumnAttribute): TableColumn {
    const isOwn = attribute.owner.space === this.space || attribute.derived;
    return isOwn ? attribute.column : this.space.table.column(attribute.column.key);
  }

  /** An attribute by name, or an error that lists the names. */
  attribute(key: string): Attribute {
    const attribute = this.attributes.get(key);
    if (attribute) return attribute;
    throw new MappingError(
      `${this.name} has no mapped attribute "${String(key)}". It has: ${[...this.attributes.keys()].join(', ')}.`,
    );
  }

  /** A column attribute by name. */
  columnAttribute(key: string): ColumnAttribute {
    const attribute = this.attribute(key);
    if (attribute.kind === 'column') return attribute;
    throw new MappingError(`${attribute.label} is not a column. Use its foreign-key column here.`);
  }
}
