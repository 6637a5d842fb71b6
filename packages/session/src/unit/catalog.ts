import { type Engine, type Table, type TableLike, tableOf } from '@athanor/core';
import { type Mapper, MappingError, type RelationshipAttribute } from '@athanor/mapper';
import { hasOwnRows } from '@athanor/mapper/internal';
import { type Loader, loaders } from '../contracts/loader.js';
import type { Persister } from '../contracts/persister.js';
import { persisters } from '../persist/persisters.js';

/** Whether two tables may be one table of the database. Only the server knows which schema an unnamed one is. */
export const mayBeOneTable = (a: Table, b: Table): boolean =>
  a.name.toLowerCase() === b.name.toLowerCase() && (!a.schema || !b.schema || a.schema === b.schema);

/** A class that the database was not given, and another that it knew before on the same table. */
type Namesakes = readonly [late: Mapper, known: Mapper];

/** A class, and every class that it leads to. The search does not go through those that `skips` picks. */
function reachedFrom(start: Mapper, skips: (mapper: Mapper) => boolean): Set<Mapper> {
  const reached = new Set([start.configured()]);
  for (const mapper of reached) {
    const subclasses = mapper.children.filter((child) => child.known);
    for (const next of [mapper.parent, ...subclasses, ...mapper.relationships.map(({ target }) => target)]) {
      if (next && !skips(next)) reached.add(next.configured());
    }
  }
  return reached;
}

/** The classes and tables of one database, and what its plugins have chosen for them. */
export class Catalog {
  readonly #engine: Engine;
  readonly #mappers = new Set<Mapper>();
  readonly #givenRoots: ReadonlySet<Mapper>;
  readonly #namesakes = new WeakMap<Mapper, readonly Namesakes[]>();
  readonly #unmapped: readonly Table[];
  readonly #eager = new Map<Mapper, readonly RelationshipAttribute[]>();

  constructor(engine: Engine, given: readonly Mapper[], tables: readonly TableLike[]) {
    this.#engine = engine;
    this.#unmapped = tables.map(tableOf);
    for (const mapper of given) this.include(mapper);
    this.#givenRoots = new Set(Array.from(this.#mappers, ({ root }) => root));
  }

  /** Takes in a class, and every class that it leads to. */
  include(start: Mapper): Mapper {
    if (this.#mappers.has(start)) return start;
    for (const mapper of reachedFrom(start, (next) => this.#mappers.has(next))) this.#mappers.add(mapper);
    return start;
  }

  /** Whether the `entities` of `connect` led to the class's hierarchy. */
  wasGiven({ root }: Mapper): boolean {
    return this.#givenRoots.has(root);
  }

  /** The late classes that a class leads to and whose tables had a class already, as of its first use. */
  namesakesFrom(start: Mapper): readonly Namesakes[] {
    let found = this.#namesakes.get(start);
    if (!found) {
      const late = [...reachedFrom(start, (next) => this.wasGiven(next))].filter((mapper) => !this.wasGiven(mapper));
      found = late.flatMap((mapper) => this.namesakesOf(mapper).map((other): Namesakes => [mapper, other]));
      this.#namesakes.set(start, found);
    }
    return found;
  }

  /** The known classes of other hierarchies that are on a class's table. */
  namesakesOf({ root, table }: Mapper): Mapper[] {
    return [...this.#mappers].filter((other) => other.root !== root && mayBeOneTable(other.table, table));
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
