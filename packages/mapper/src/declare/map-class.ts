import {
  checkOptions,
  type DeclarationsOf,
  Derived,
  type TableLike,
  type Thunk,
  type Typed,
  tableOf,
} from '@athanor/core';
import { columnOf, describeValue, rowsSymbol, tableSymbol } from '@athanor/core/internal';
import { provideDispatcher } from '@athanor/events';
import { MAPPING_OPTIONS, type MappingOptions } from '../contracts/options.js';
import type { ClassOf } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import { inheritedAccessor } from '../instrument/class-instrumentation.js';
import { bindClass, disenrol, findMapper } from '../model/catalog.js';
import { instrumentationOf } from '../state/instrumentation.js';
import { defineMapper } from './define-mapper.js';
import type { Mapped } from './types.js';

/**
 * Maps a class that knows nothing of Athanor to a table, and returns the class, typed with `c`. Each column is mapped
 * under its key, unless `properties` gives it another name. `properties` also holds the relationships and
 * derived attributes.
 * An object is tracked from when it is loaded, added to a session or attached to a tracked one.
 */
export function mapClass<
  Class extends ClassOf,
  Source extends TableLike,
  Properties extends Readonly<Record<string, Typed | Thunk | Derived>> = Record<never, never>,
>(
  entityClass: Class,
  source: Source,
  properties: Properties = {} as Properties,
  options: MappingOptions = {},
): Class & Mapped<DeclarationsOf<Source> & Properties> {
  checkOptions('mapClass()', options, MAPPING_OPTIONS);
  if (typeof entityClass !== 'function' || !entityClass.prototype) {
    throw new MappingError(`mapClass() takes a class, not ${describeValue(entityClass)}.`);
  }
  const existing = findMapper(entityClass);
  if (existing) {
    throw new MappingError(
      existing.class === entityClass
        ? `${entityClass.name} is mapped already. Call unmap() before mapping it again.`
        : `${entityClass.name} extends a mapped class. Declare a hierarchy with entity() and subentity().`,
    );
  }
  const table = tableOf(source);
  const entries = Object.entries(properties);
  const hasNoColumn = (value: unknown): boolean => typeof value === 'function' || value instanceof Derived;
  const others = entries.filter((entry): entry is [string, (() => unknown) | Derived] => hasNoColumn(entry[1]));
  const renamed = new Map(
    entries.flatMap(([key, value]) =>
      hasNoColumn(value) ? [] : [[columnOf(value, `${entityClass.name}.${key}`), key] as const],
    ),
  );
  const foreign = [...renamed.keys()].find((column) => column.table !== table);
  if (foreign)
    throw new MappingError(`${entityClass.name} is mapped to ${table.name}, so it cannot map ${foreign.label}.`);
  const own = table.columns.map((column) => ({
    key: renamed.get(column) ?? column.key,
    column,
    nullable: column.nullable,
  }));
  const keys = [...own.map(({ key }) => key), ...others.map(([key]) => key)];
  const election = options.instrumentation ?? (entityClass as { instrumentation?: unknown }).instrumentation;
  const mayWrap = election !== undefined && election !== 'default' && election !== 'prototype';
  const accessors = new Map(
    keys.flatMap((key) => {
      const descriptor = mayWrap ? inheritedAccessor(entityClass.prototype, key) : undefined;
      return descriptor && !('value' in descriptor) ? [[key, descriptor] as const] : [];
    }),
  );
  const taken =
    keys.find((key) => key in entityClass.prototype && !accessors.has(key)) ?? ('c' in entityClass ? 'c' : undefined);
  if (taken)
    throw new MappingError(
      `${entityClass.name} already defines "${taken}". Map the column under another name, or if that is an accessor, give the class a manager that wraps it.`,
    );
  defineMapper({ base: entityClass, table, options, plain: true, accessors }, own, others).bind(entityClass);
  return entityClass as never;
}

/** Undoes `mapClass`, and leaves the class as it was. Close the sessions that hold its objects first. */
export function unmap(entityClass: ClassOf): void {
  const mapper = bindClass(entityClass, 'unmap()');
  if (!mapper.settings.plain)
    throw new MappingError(`${mapper.name} extends entity(), so it is nothing without its mapping.`);
  if (mapper.ready) instrumentationOf(mapper).uninstall();
  for (const key of ['c', tableSymbol, rowsSymbol]) Reflect.deleteProperty(entityClass, key);
  disenrol(mapper);
  // Replacing the class's provider of events gives the function that removes it.
  provideDispatcher(entityClass, () => mapper.events)();
}
