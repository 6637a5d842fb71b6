import { describeValue } from '@athanor/core/internal';
import type { ClassOf } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import type { Mapper } from './mapper.js';

const mappers = new WeakMap<object, Mapper>();

export function enrol(base: ClassOf, mapper: Mapper | undefined): void {
  if (mapper) mappers.set(base, mapper);
  else mappers.delete(base);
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
