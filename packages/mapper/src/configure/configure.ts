import { describeValue } from '@athanor/core/internal';
import { RelationshipDeclaration } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import { ClassInstrumentation } from '../instrument/class-instrumentation.js';
import { ProxyDeclaration } from '../model/association-proxy.js';
import { ProxyAttribute, RelationshipAttribute } from '../model/attributes.js';
import { bindClass } from '../model/catalog.js';
import type { Mapper } from '../model/mapper.js';
import type { RelationshipExpression } from '../model/relationship-expression.js';
import { instrumentationOf, setInstrumentation } from '../state/instrumentation.js';
import { checkHierarchy } from './check-hierarchy.js';
import { electManager } from './elect-manager.js';
import { applyOptions, readCascades } from './relationship-options.js';
import { checkReverse, resolveJoin } from './resolve-join.js';

type Declarations = Map<string, RelationshipDeclaration | ProxyDeclaration>;

let configuring = false;

function runThunk(mapper: Mapper, key: string, thunk: () => unknown): RelationshipDeclaration | ProxyDeclaration {
  let declaration: unknown;
  try {
    declaration = thunk();
  } catch (cause) {
    if (!(cause instanceof ReferenceError)) throw cause;
    throw new MappingError(`${mapper.name}.${key} was needed before its target was declared: ${cause.message}.`, {
      cause,
    });
  }
  if (declaration instanceof RelationshipDeclaration || declaration instanceof ProxyDeclaration) return declaration;
  throw new MappingError(
    `${mapper.name}.${key} is a function, so it must return a relationship such as manyToOne(Target), not ${describeValue(declaration)}.`,
  );
}

/** Runs the thunks of a class and of all that it leads to. It changes nothing, so a failure can be retried. Parents come first. */
function gather(start: Mapper): Map<Mapper, Declarations> {
  const batch = new Map<Mapper, Declarations>();
  const queue = [start];
  const visit = (mapper: Mapper | undefined): void => {
    if (!mapper || mapper.ready || batch.has(mapper)) return;
    if (mapper.failure) throw mapper.failure;
    visit(mapper.parent ?? mapper.settings.original);
    const declarations: Declarations = new Map();
    batch.set(mapper, declarations);
    for (const [key, thunk] of mapper.thunks) {
      const declaration = runThunk(mapper, key, thunk);
      declarations.set(key, declaration);
      if (declaration instanceof RelationshipDeclaration)
        queue.push(bindClass(declaration.target, `${mapper.name}.${key}`));
    }
  };
  for (const mapper of queue) visit(mapper);
  return batch;
}

function createAttributes(mapper: Mapper, declarations: Declarations): void {
  for (const attribute of mapper.parent?.attributes.values() ?? []) mapper.attributes.set(attribute.key, attribute);
  mapper.relationships.push(...(mapper.parent?.relationships ?? []));
  for (const [key, declaration] of declarations) {
    const { events } = mapper.c[key] as RelationshipExpression;
    if (declaration instanceof ProxyDeclaration) {
      mapper.attributes.set(key, new ProxyAttribute(mapper, key, events));
      continue;
    }
    const cascades = readCascades(declaration, `${mapper.name}.${key}`);
    const relationship = new RelationshipAttribute(
      mapper,
      key,
      events,
      declaration,
      bindClass(declaration.target, key),
      cascades,
    );
    mapper.attributes.set(key, relationship);
    mapper.relationships.push(relationship);
  }
}

function resolveProxy(proxy: ProxyAttribute, declaration: ProxyDeclaration): void {
  const via = declaration.via?.attribute;
  if (via?.kind !== 'relationship' || !via.many || via.writeOnly || !proxy.owner.isA(via.owner)) {
    throw new MappingError(`${proxy.label} must go through a collection of ${proxy.owner.name}, given as Class.c.key.`);
  }
  const value = via.target.attribute(declaration.attribute);
  if (value.kind === 'proxy' || (value.kind === 'relationship' && value.many)) {
    throw new MappingError(
      `${proxy.label} must show a column or a to-one relationship, and ${value.label} is neither.`,
    );
  }
  const construct = (given: unknown): object =>
    new (via.target.class as new (init: object) => object)({ [value.key]: given });
  Object.assign(proxy, { via, value, create: declaration.create ?? construct });
}

function complete(batch: Map<Mapper, Declarations>): void {
  const mappers = [...batch.keys()];
  for (const [mapper, declarations] of batch) createAttributes(mapper, declarations);
  const relationships = mappers.flatMap((mapper) => mapper.relationships.filter(({ owner }) => owner === mapper));
  for (const step of [resolveJoin, checkReverse, applyOptions])
    for (const relationship of relationships) step(relationship);
  for (const [mapper, declarations] of batch) {
    for (const [key, declaration] of declarations) {
      if (declaration instanceof ProxyDeclaration) resolveProxy(mapper.attribute(key) as ProxyAttribute, declaration);
    }
    checkHierarchy(mapper);
    mapper.manager = electManager(mapper);
    setInstrumentation(mapper, new ClassInstrumentation(mapper));
  }
  for (const mapper of mappers) {
    instrumentationOf(mapper).install();
    mapper.ready = true;
    mapper.root.revision++;
  }
}

/** Resolves a class's relationships and instruments it, together with every class that it leads to. */
export function configure(start: Mapper): void {
  if (configuring) {
    if (start.relationships.every(({ join }) => join) && start.relationships.length > 0) return;
    if (start.thunks.size === 0) return;
    throw new MappingError(
      `${start.name} was used while mappings were being configured. In a relationship's options, wrap any() or has() in a function.`,
    );
  }
  configuring = true;
  try {
    const batch = gather(start);
    try {
      complete(batch);
    } catch (error) {
      for (const mapper of batch.keys()) mapper.failure = error;
      throw error;
    }
  } finally {
    configuring = false;
  }
}
