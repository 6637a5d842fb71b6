import { type Engine, type Table, type TableLike, tableOf } from '@athanor/core';
import { type Mapper, MappingError, type RelationshipAttribute } from '@athanor/mapper';
import { hasOwnRows } from '@athanor/mapper/internal';
import { type Loader, loaders } from '../contracts/loader.js';
import type { Persister } from '../contracts/persister.js';
import { persisters } from '../persist/persisters.js';

/** The classes and tables of one database, and what its plugins have chosen for them. */
export class Catalog {
  readonly #engine: Engine;
  readonly #mappers = new Set<Mapper>();
  readonly #unmapped: readonly Table[];
  readonly #eager = new Map<Mapper, readonly RelationshipAttribute[]>();

  constructor(engine: Engine, tables: readonly TableLike[]) {
    this.#engine = engine;
    this.#unmapped = tables.map(tableOf);
  }

  /** Takes in a class, and every class that it leads to. */
  include(start: Mapper): Mapper {
    if (this.#mappers.has(start)) return start;
    const reached = new Set([start.configured()]);
    for (const mapper of reached) {
      const subclasses = mapper.children.filter((child) => child.known);
      for (const next of [mapper.parent, ...subclasses, ...mapper.relationships.map(({ target }) => target)]) {
        if (next && !this.#mappers.has(next)) reached.add(next.configured());
      }
    }
    for (const mapper of reached) this.#mappers.add(mapper);
    return start;
  }

  has(mapper: Mapper): boolean {
    return this.#mappers.has(mapper) || this.#mappers.has(mapper.root);
  }

  /** Its classes, with the subclasses that have been registered since. */
  mappers(): Mapper[] {
    for (const { children } of this.#mappers) for (const child of children) if (child.known) this.include(child);
    return [...this.#mappers];
  }

  tables(): Table[] {
    const mapped = this.mappers().flatMap((mapper) => [
      ...(hasOwnRows(mapper.space) ? [mapper.table] : []),
      ...mapper.relationships.flatMap(({ join }) => (join.kind === 'junction' ? [join.table] : [])),
    ]);
    return [...new Set([...mapped, ...this.#unmapped])];
  }

  persisterOf(mapper: Mapper): Persister {
    return this.#engine.registry.choose(persisters, mapper, (finder) => finder(mapper))!;
  }

  loaderNamed(name: string, relationship: RelationshipAttribute): Loader {
    const all = this.#engine.registry.settle(loaders);
    const loader = all.find((candidate) => candidate.name === name);
    if (loader) return loader;
    const names = all.map((known) => known.name).join(', ');
    throw new MappingError(`${relationship.label} asks for the loader "${name}". The installed loaders are: ${names}.`);
  }

  /** The relationships of a class that load without being asked for. */
  eagerRelationships(mapper: Mapper): readonly RelationshipAttribute[] {
    let eager = this.#eager.get(mapper);
    if (!eager) {
      eager = mapper.relationships.filter(
        (relationship) =>
          relationship.options.lazy && this.loaderNamed(relationship.options.lazy, relationship).afterQuery,
      );
      this.#eager.set(mapper, eager);
    }
    return eager;
  }
}
