import { checkOptions, Table, type TableOptions } from '@athanor/core';
import { ENTITY_OPTIONS, type EntityOptions, SUBENTITY_OPTIONS, type SubentityOptions } from '../contracts/options.js';
import type { ClassOf } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import { claimLoadingState } from '../instrument/class-instrumentation.js';
import { bindClass, findMapper, mapperOf } from '../model/catalog.js';
import type { Inheritance, Mapper } from '../model/mapper.js';
import { classOfIdentity } from '../model/polymorphism.js';
import { type Instrumentation, instrumentationOf } from '../state/instrumentation.js';
import { defineMapper, type OwnColumn, splitFields } from './define-mapper.js';
import { type Declared, extendTable, joinedTable } from './map-tables.js';
import type { EntityClass, Fields, OwnStatics } from './types.js';

type Constructor = new (init?: unknown) => object;

function createBase(): Constructor {
  let last: { readonly class: unknown; readonly mapper: Mapper; instrumentation?: Instrumentation } | undefined;
  // Assigned through an array so that it has no name, and errors fall back on the table's.
  return [
    class {
      constructor(init?: unknown) {
        if (claimLoadingState(this, new.target)) return;
        if (last?.class !== new.target) last = { class: new.target, mapper: findMapper(new.target)! };
        // Configuring may construct an object of another class.
        const own = last;
        own.mapper.bind(new.target, 'constructed');
        own.instrumentation ??= instrumentationOf(own.mapper.configured());
        own.instrumentation.construct(this, init);
      }

      static create(this: ClassOf, values: Record<string, unknown>): object {
        // biome-ignore lint/complexity/noThisInStatic: it is the subclass that the method was called on
        const mapper = mapperOf(this);
        const identity = mapper.discriminator && values?.[mapper.discriminator.key];
        const chosen =
          identity === undefined || mapper.children.length === 0 ? mapper : classOfIdentity(mapper, identity);
        return new (chosen.class as Constructor)(values);
      }
    },
  ][0]!;
}

function ownColumns(table: Table, declared: Declared): OwnColumn[] {
  return Object.entries(declared).map(([key, { definition }]) => ({
    key,
    column: table.column(key),
    nullable: definition.nullable === true,
  }));
}

/**
 * Maps a table, and returns a class to extend. Each field is a column, or a function that returns a relationship.
 *
 * @example
 * class Artist extends entity('artist', {
 *   id: integer().primaryKey().generated(),
 *   name: varchar(120),
 *   albums: () => oneToMany(Album, { backref: 'artist' }),
 * }) {}
 */
export function entity<Name extends string, F extends Fields>(
  table: Name,
  fields: F,
  options: EntityOptions<NoInfer<F>> = {},
): EntityClass<F, Name> {
  checkOptions(`The entity ${String(table)}`, options, ENTITY_OPTIONS);
  const { columns, others } = splitFields(String(table), fields);
  const base = createBase();
  const own = new Table(table, columns, options as TableOptions);
  defineMapper({ base, table: own, options: options as object }, ownColumns(own, columns), others);
  return base as unknown as EntityClass<F, Name>;
}

function subclassTable(parent: Mapper, columns: Declared, options: SubentityOptions): [Inheritance, Table] {
  if (options.table === undefined) {
    if (options.concrete || options.join)
      throw new MappingError(`A concrete or joined subclass of ${parent.name} needs a table option.`);
    const taken = Object.keys(columns).find((key) => key in parent.c);
    if (taken) throw new MappingError(`${parent.name} already has an attribute "${taken}". Use another key.`);
    extendTable(parent.table, columns, options);
    return ['single', parent.table];
  }
  if (!options.concrete) return ['joined', joinedTable(options.table, parent, columns, options)];
  if (parent.tables.length > 1)
    throw new MappingError(`${parent.name} has joined tables, so it cannot have a concrete subclass.`);
  const table = parent.table.copy(options.table, { schema: options.schema ?? parent.table.schema });
  table.extend(columns, options);
  return ['concrete', table];
}

/**
 * Maps a subclass, and returns a class to extend. Its columns go in its parent's table, or with `table` in one that
 * is joined to it, or with `concrete` too in one that holds all its columns.
 */
export function subentity<Parent extends ClassOf & { readonly $fields: unknown }, F extends Fields>(
  parentClass: Parent,
  fields: F,
  options: SubentityOptions<NoInfer<F>> = {},
): EntityClass<Parent['$fields'] & F, string, InstanceType<Parent>> & OwnStatics<Parent> {
  checkOptions('subentity()', options, SUBENTITY_OPTIONS);
  const parent = bindClass(parentClass, 'subentity()');
  const settings: SubentityOptions = options as object;
  const { columns, others } = splitFields(`A subclass of ${parent.name}`, fields);
  const [inheritance, table] = subclassTable(parent, columns, settings);
  const base = [class extends (parentClass as unknown as Constructor) {}][0]!;
  const keyed = inheritance === 'joined' ? table.columns.filter(({ key }) => !(key in columns)) : [];
  const own = [...keyed.map((column) => ({ key: column.key, column, nullable: false })), ...ownColumns(table, columns)];
  defineMapper({ base, table, options: settings, parent, inheritance }, own, others);
  return base as never;
}
