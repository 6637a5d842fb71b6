import type { DdlCompiler } from '../dialect/ddl-compiler.js';
import type { Executor } from '../dialect/executor.js';
import { reflectionOf } from '../dialect/schema-contract.js';
import { schemaOf } from '../reflection/object-text.js';
import { findObjects, type KnownObject, knownObject } from './objects.js';

/** The SQL objects that a database has. */
export interface LiveObjects {
  readonly defaultSchema: string;
  readonly all: readonly KnownObject[];
  /** Those of some objects that it has, each with the form that it has there. */
  find(objects: readonly KnownObject[]): Map<KnownObject, KnownObject>;
  /** Whether an object that is not found is sure to be absent. Reflection does not list every kind. */
  listsKindOf(object: KnownObject): boolean;
}

/** Reads the objects of the schemas that some are in. With none to look for it asks nothing, unless told to `always`. */
export async function lookUpObjects(
  executor: Executor,
  ddl: DdlCompiler,
  objects: readonly KnownObject[],
  always = false,
): Promise<LiveObjects> {
  if (objects.length === 0 && !always)
    return { defaultSchema: '', all: [], find: () => new Map(), listsKindOf: () => false };
  const { read, objectKinds = [] } = reflectionOf(executor.dialect);
  const own = await read(executor, { objects: true });
  const { defaultSchema } = own;
  const described = [...(own.objects ?? [])];
  for (const schema of new Set(objects.flatMap(({ head }) => (head && schemaOf(head, defaultSchema)) ?? [])))
    described.push(...((await read(executor, { schema, objects: true })).objects ?? []));
  const all = described.map((object) => knownObject(object, ddl));
  return {
    defaultSchema,
    all,
    find: (wanted) => findObjects(wanted, all, ddl, defaultSchema),
    listsKindOf: ({ head }) => objectKinds.includes(head?.kind ?? ''),
  };
}
