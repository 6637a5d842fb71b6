import type { ColumnMap, Condition, TableColumns, TableOptions, Thunk } from '@athanor/core';
import { TABLE_OPTIONS } from '@athanor/core/internal';
import type { InstrumentationManager } from './manager.js';

/** A value of a discriminator. */
export type Identity = string | number;

/** The values of a row by attribute name, with the relationships that the discriminator names, as arrays or objects. */
// biome-ignore lint/suspicious/noExplicitAny: the row's class is not known yet, and its base is still being declared
export type UnclassifiedRow = Readonly<Record<string, any>>;

/** Tells a row's class by code rather than by a stored value. */
export interface RowDiscriminator {
  /** Relationships to load first, for all rows together. */
  readonly with?: readonly string[];
  /** Gives a row's identity. Without it, the most specific subclass whose `matches` accepts the row is chosen. */
  readonly identify?: (row: UnclassifiedRow) => Identity;
}

/** What any mapped class may declare. */
export interface MappingOptions {
  /** Makes the empty object that a row is loaded into. The default calls `new Class()`. */
  readonly create?: Thunk;
  /** A manager, or the name of one: `'default'`, `'prototype'` or a plugin's. */
  readonly instrumentation?: string | InstrumentationManager;
  /** Unsets a generated key once the delete of its row has been committed. */
  readonly clearKeyOnDelete?: boolean;
}

/** What a class in a hierarchy may declare. */
export interface InheritanceOptions {
  /** The discriminator's values for this class. The first is given to new objects. */
  readonly identity?: Identity | readonly Identity[];
  /** Rows with a value that no class declares load as this class, and keep the value. */
  readonly fallback?: boolean;
  /** The class has no objects of its own. If all its subclasses are concrete, it has no table either. */
  readonly abstract?: boolean;
}

/** The options of `entity()`. */
export interface EntityOptions<F = ColumnMap> extends TableOptions<F>, MappingOptions, InheritanceOptions {
  /** In place of a `.discriminator()` column: a function that gives an SQL expression, or a classifier of rows. */
  readonly discriminator?: Thunk | RowDiscriminator;
  /** What to do when a joined subclass's table lacks an object's row. The default is `'error'`. */
  readonly missingSubclassRow?: 'error' | 'nulls';
}

/** The options of `subentity()`. */
export interface SubentityOptions<F = ColumnMap> extends TableOptions<F>, MappingOptions, InheritanceOptions {
  /** The table for its own columns, joined to its parent's. Without one, they go in the parent's table. */
  readonly table?: string;
  /** Its table holds the inherited columns too, and is not joined to the parent's. */
  readonly concrete?: boolean;
  /** Gives, from its table's columns, the condition that joins it to the parent's: equal columns, and any extra criteria. */
  readonly join?: (columns: TableColumns<F>) => Condition;
  /** Whether a row that fits the parent is of this class. The base needs a `discriminator: { with }`. */
  readonly matches?: (row: UnclassifiedRow) => boolean;
  /** Gives the SQL condition that finds this class's rows, where its class is told by code. */
  readonly criterion?: Thunk;
}

export const MAPPING_OPTIONS: readonly (keyof MappingOptions)[] = ['create', 'instrumentation', 'clearKeyOnDelete'];
const CLASS_OPTIONS = [...TABLE_OPTIONS, ...MAPPING_OPTIONS, 'identity', 'fallback', 'abstract'];
export const ENTITY_OPTIONS: readonly string[] = [...CLASS_OPTIONS, 'discriminator', 'missingSubclassRow'];
export const SUBENTITY_OPTIONS: readonly string[] = [
  ...CLASS_OPTIONS,
  'table',
  'concrete',
  'join',
  'matches',
  'criterion',
];
