import { Column, Derived, type TableColumn } from '@athanor/core';
import { describeValue, rowsSymbol, tableSymbol } from '@athanor/core/internal';
import { Dispatcher, provideDispatcher } from '@athanor/events';
import { configure } from '../configure/configure.js';
import type { AnyAttributeEvents } from '../contracts/events.js';
import { RelationshipDeclaration } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import { ColumnAttribute } from '../model/attributes.js';
import { enrol, findMapper } from '../model/catalog.js';
import { Mapper, type MapperSettings } from '../model/mapper.js';
import { classRows } from '../sql/class-rows.js';
import { RelationshipOperand } from '../sql/relationship-operand.js';
import { derivedAttribute } from './derived.js';
import { type Declared, inheritanceKey } from './map-tables.js';

/** A column of the class's own table, under the attribute's name. */
export interface OwnColumn {
  readonly key: string;
  readonly column: TableColumn;
  readonly nullable: boolean;
}

/** A field that has no column: the thunk of a relationship, or a derived attribute. */
type OtherField = readonly [key: string, field: (() => unknown) | Derived];

const RESERVED: readonly string[] = ['constructor', 'then', 'toJSON', '__proto__'];
const columnEvents = new WeakMap<TableColumn, Dispatcher<AnyAttributeEvents>>();

function eventsOf(column: TableColumn, shared?: Dispatcher<AnyAttributeEvents>): Dispatcher<AnyAttributeEvents> {
  const events = shared ?? columnEvents.get(column) ?? new Dispatcher<AnyAttributeEvents>().only(['set']);
  columnEvents.set(column, events);
  provideDispatcher(column, () => events);
  return events;
}

/** Sorts a class's fields into columns and the others. */
export function splitFields(where: string, fields: object): { columns: Declared; others: OtherField[] } {
  if (typeof fields !== 'object' || fields === null) throw new MappingError(`${where} needs an object of fields.`);
  const columns: Declared = {};
  const others: OtherField[] = [];
  for (const [key, field] of Object.entries(fields)) {
    if (RESERVED.includes(key) || key.startsWith('$')) {
      throw new MappingError(
        `${where} cannot have an attribute named "${key}". Use another key, with .named() for a column.`,
      );
    }
    if (field instanceof Column) columns[key] = field;
    else if (typeof field === 'function' || field instanceof Derived) others.push([key, field]);
    else {
      const mend =
        field instanceof RelationshipDeclaration
          ? `Write ${key}: () => ${field.kind}(…).`
          : `It is ${describeValue(field)}.`;
      throw new MappingError(`${where}.${key} must be a column, or a function that returns a relationship. ${mend}`);
    }
  }
  return { columns, others };
}

function inherit(mapper: Mapper, parent: Mapper): void {
  Object.assign(mapper.c, parent.c);
  mapper.columns.push(...parent.columns);
  mapper.mutableColumns.push(...parent.mutableColumns);
  mapper.customColumns.push(...parent.customColumns);
  mapper.links.push(...parent.links);
  for (const attribute of parent.columns) mapper.attributes.set(attribute.key, attribute);
  Object.assign(mapper, {
    primaryKey: parent.primaryKey,
    version: parent.version,
    discriminator: parent.discriminator,
  });
  if (mapper.inheritance !== 'concrete') {
    mapper.incoming.push(...parent.incoming);
    mapper.junctions.push(...parent.junctions);
    return;
  }
  for (const attribute of parent.columns) {
    if (attribute.derived) continue;
    const column = mapper.columnOf(attribute);
    mapper.mapColumn(column, attribute);
    mapper.c[attribute.key] = column;
    eventsOf(column, attribute.events);
  }
}

function checkFree(mapper: Mapper, key: string): void {
  if (key in mapper.c)
    throw new MappingError(`${mapper.parent?.name ?? mapper.name} already has an attribute "${key}". Use another key.`);
}

function addAttribute(mapper: Mapper, attribute: ColumnAttribute): void {
  mapper.columns.push(attribute);
  const { mutable, details } = attribute.type;
  if (mutable) mapper.mutableColumns.push(attribute);
  if (mutable && (details.custom || details.element?.details.custom)) mapper.customColumns.push(attribute);
  mapper.attributes.set(attribute.key, attribute);
  mapper.mapColumn(attribute.column, attribute);
  mapper.c[attribute.key] = (attribute.derived ?? attribute.column) as TableColumn;
}

function addColumn(mapper: Mapper, { key, column, nullable }: OwnColumn): ColumnAttribute {
  checkFree(mapper, key);
  const attribute = new ColumnAttribute(mapper, key, column, nullable, eventsOf(column));
  addAttribute(mapper, attribute);
  for (const role of ['version', 'discriminator'] as const) {
    if (!column.definition[role]) continue;
    if (mapper.parent || mapper[role])
      throw new MappingError(`${attribute.label}: only one column of the base class can be the ${role}.`);
    mapper[role] = attribute;
  }
  if (column.definition.version && !['integer', 'bigint', 'timestamp', 'uuid'].includes(column.type.family)) {
    throw new MappingError(
      `${attribute.label} is a version, so it must be an integer, a bigint, a timestamp or a uuid.`,
    );
  }
  return attribute;
}

function mapTables(mapper: Mapper, own: readonly OwnColumn[]): void {
  const { table, parent, inheritance } = mapper;
  const joined = inheritance === 'joined' ? inheritanceKey(mapper) : undefined;
  const added: ColumnAttribute[] = [];
  for (const entry of own) {
    const inherited = joined?.keyAttributes[joined.keyColumns.indexOf(entry.column)];
    if (!inherited) added.push(addColumn(mapper, entry));
    else mapper.mapColumn(entry.column, inherited);
  }
  if (!parent) {
    mapper.primaryKey = table.primaryKey.map((column) => mapper.attributeFor(column)!);
    if (table.primaryKey.length === 0) {
      throw new MappingError(
        `The table ${table.name} needs a primary key to be mapped. Mark a column with .primaryKey().`,
      );
    }
  }
  const above = mapper.space === mapper ? [] : [...parent!.tables];
  const shared = inheritance === 'single' ? above.pop() : undefined;
  const stored = mapper.columns.filter(({ derived }) => !derived);
  const attributes = mapper.space === mapper ? stored : [...(shared?.attributes ?? []), ...added];
  const key = shared ??
    joined ?? { keyColumns: table.primaryKey, keyAttributes: mapper.primaryKey, criteria: undefined };
  mapper.tables = [
    ...above,
    { ...key, table, attributes, columns: attributes.map((attribute) => mapper.columnOf(attribute)) },
  ];
}

/** Makes the mapping of a class. Its thunks wait until it is first used. */
export function defineMapper(
  settings: Omit<MapperSettings, 'configure'>,
  own: readonly OwnColumn[],
  others: readonly OtherField[],
): Mapper {
  const { base, parent, table } = settings;
  const mapper = new Mapper({ ...settings, configure });
  if (parent) inherit(mapper, parent);
  mapTables(mapper, own);
  for (const [key, field] of others) {
    checkFree(mapper, key);
    if (field instanceof Derived) addAttribute(mapper, derivedAttribute(mapper, key, field));
    else {
      mapper.thunks.set(key, field);
      mapper.c[key] = new RelationshipOperand(mapper, key);
    }
  }
  parent?.children.push(mapper);
  mapper.root.revision++;
  enrol(mapper);
  Object.defineProperty(base, 'c', { value: mapper.c, configurable: true });
  Object.defineProperty(base, tableSymbol, { value: table, configurable: true });
  Object.defineProperty(base, rowsSymbol, { value: classRows(mapper), configurable: true });
  provideDispatcher(base, (entityClass: unknown) => findMapper(entityClass)?.events ?? mapper.events);
  return mapper;
}
