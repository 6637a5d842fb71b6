import type { Table } from '@athanor/core';
import { describeValue } from '@athanor/core/internal';
import { markAsOurs, refuseOtherCopy, unmark } from '@athanor/events/internal';
import type { ClassOf } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import type { JunctionSide } from './joins.js';
import type { Mapper } from './mapper.js';

const mappers = new WeakMap<object, Mapper>();
const byTable = new WeakMap<Table, Mapper>();

const junctions = new WeakMap<Table, JunctionSide[]>();

/** Makes a mapping known by its class, and by its table unless that has one. */
export function enrol(mapper: Mapper): void {
  const { base, table } = mapper.settings;
  mappers.set(base, mapper);
  if (!byTable.has(table)) byTable.set(table, mapper);
  for (const owner of [base, base.prototype]) markAsOurs(owner);
}

/** Undoes `enrol`. */
export function disenrol(mapper: Mapper): void {
  const { base, table } = mapper.settings;
  mappers.delete(base);
  if (byTable.get(table) === mapper) byTable.delete(table);
  for (const owner of [base, base.prototype]) unmark(owner);
}

/** The first mapping of a table, if it has one. */
export function mapperOfTable(table: Table): Mapper | undefined {
  return byTable.get(table);
}

export function enrolJunction(sides: readonly JunctionSide[]): void {
  const { table } = sides[0]!;
  junctions.set(table, [...junctionsOver(table), ...sides]);
}

/** Both ends of each many-to-many that has this link table. */
export function junctionsOver(table: Table): readonly JunctionSide[] {
  return junctions.get(table) ?? [];
}

/** The mapping nearest to a class among its ancestors, as it stands. */
export function findMapper(entityClass: unknown): Mapper | undefined {
  for (let current = entityClass; typeof current === 'function'; current = Object.getPrototypeOf(current)) {
    const mapper = mappers.get(current);
    if (mapper) return mapper;
  }
  return undefined;
}

/** The mapping of a class, which becomes known as the class that its rows load as. */
export function bindClass(entityClass: unknown, subject: string): Mapper {
  const mapper = findMapper(entityClass);
  if (!mapper) {
    refuseOtherCopy(entityClass);
    const given = typeof entityClass === 'function' ? `the class ${entityClass.name}` : describeValue(entityClass);
    throw new MappingError(`${subject} takes a class that extends entity() or is mapped by mapClass(), not ${given}.`);
  }
  mapper.bind(entityClass as ClassOf);
  return mapper;
}

/** The configured mapping of a class. */
export function mapperOf(entityClass: ClassOf): Mapper {
  return bindClass(entityClass, 'This').configured();
}

/** Makes classes known, so that rows can load as them. Needed for a subclass that is not among a database's `entities`. */
export function register(...classes: readonly ClassOf[]): void {
  for (const mapper of classes.map((entityClass) => bindClass(entityClass, 'register()'))) mapper.configured();
}
