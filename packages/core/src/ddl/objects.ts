import type { DdlCompiler } from '../dialect/ddl-compiler.js';
import { SchemaError } from '../errors.js';
import type { SqlObject } from '../model/sql-object.js';
import type { ObjectDescription, TableDescription } from '../reflection/description.js';
import { headOf, identityOf, mentionsIn, type ObjectHead } from '../reflection/object-text.js';
import { expressionKey } from '../reflection/sql-text.js';

/** An object, with all that it takes to order, find and drop it. */
export interface KnownObject extends ObjectDescription {
  readonly drop: readonly string[];
  readonly head: ObjectHead | undefined;
  /** The names of the objects that it is declared to follow. */
  readonly after: readonly string[];
}

/** The kinds that tables are made of, in the order that they are created. */
const FOUNDATIONS = [
  'schema',
  'extension',
  'collation',
  'text search dictionary',
  'text search configuration',
  'type',
  'domain',
  'sequence',
];

/** Reads an object's first statement. It throws if nothing says how to drop it. */
export function knownObject(object: ObjectDescription, ddl: DdlCompiler, after: readonly string[] = []): KnownObject {
  const { name, create, replace } = object;
  const head = headOf(create[0] ?? '', ddl.compiler.dialect.reflection?.lexicon ?? {});
  const drop = object.drop ?? (head && head.kind !== 'setting' ? ddl.dropObject(head) : undefined);
  if (!drop) throw new SchemaError(`Nothing says how to undo the SQL object ${name}. Give it the option drop.`);
  return { name, create, drop, replace: replace ?? (head?.replaces ? create : undefined), head, after };
}

/** Those of some declared objects that a dialect has, with those that they follow. */
export function declaredObjects(objects: readonly SqlObject[], ddl: DdlCompiler): KnownObject[] {
  const all = new Set(objects);
  for (const { after } of all) for (const other of after) all.add(other);
  const own = [...all].filter(({ dialect }) => dialect === undefined || dialect === ddl.compiler.dialect.name);
  const names = new Set<string>();
  for (const { name } of own) {
    if (names.has(name)) throw new SchemaError(`Two different SQL objects are named ${name}. Rename one.`);
    names.add(name);
  }
  return own.map((object) =>
    knownObject(
      object,
      ddl,
      object.after.map(({ name }) => name),
    ),
  );
}

/** Makes the test of whether an object may need another: it mentions it, or is declared to follow it. */
export function needsOf(object: KnownObject, defaultSchema: string): (other: KnownObject) => boolean {
  const mentions = mentionsIn(object.create);
  // What belongs to a table, such as a trigger, is never named by anything else. An object's own name is no mention.
  return (other) =>
    other !== object &&
    (object.after.includes(other.name) ||
      (!!other.head &&
        !other.head.table &&
        other.head.text !== object.head?.text &&
        mentions(other.head, defaultSchema)));
}

/** Puts each object after those that it needs. A column can look like a mention, so in a circle the given order holds. */
function inOrder(objects: readonly KnownObject[], defaultSchema: string): KnownObject[] {
  const needs = new Map(objects.map((object) => [object, objects.filter(needsOf(object, defaultSchema))]));
  const waiting = new Set(objects);
  const unmet = (object: KnownObject): KnownObject[] => needs.get(object)!.filter((other) => waiting.has(other));
  const firstInCircle = (): KnownObject => {
    const path = [...waiting].slice(0, 1);
    while (path.indexOf(path.at(-1)!) === path.length - 1) path.push(unmet(path.at(-1)!)[0]!);
    const circle = objects.filter((object) => path.includes(object, path.indexOf(path.at(-1)!)));
    return circle.find((object) => !unmet(object).some(({ name }) => object.after.includes(name))) ?? circle[0]!;
  };
  const ordered: KnownObject[] = [];
  while (waiting.size > 0) {
    ordered.push([...waiting].find((object) => unmet(object).length === 0) ?? firstInCircle());
    waiting.delete(ordered.at(-1)!);
  }
  return ordered;
}

/** The SQL within a table that may call a function. */
export function expressionsOf({ columns, checks, indexes, options }: TableDescription): string[] {
  return [
    ...columns.flatMap((column) => [column.default, column.computed?.sql]),
    ...checks.map(({ sql }) => sql),
    ...indexes.flatMap(({ where, terms }) => [where, ...terms.map((term) => ('sql' in term ? term.sql : undefined))]),
    options,
  ].filter((text) => text !== undefined);
}

/** The order in which objects are created: those that tables may need before them, and the others after them. */
export function orderObjects(
  objects: readonly KnownObject[],
  tables: readonly TableDescription[],
  defaultSchema: string,
): { early: KnownObject[]; late: KnownObject[] } {
  const rank = ({ head }: KnownObject): number => FOUNDATIONS.indexOf(head?.kind ?? '');
  const functions = objects.filter(({ head }) => head?.kind === 'function');
  const isCalled = mentionsIn(tables.flatMap(expressionsOf));
  const early = new Set([
    ...objects.filter((object) => rank(object) >= 0).sort((a, b) => rank(a) - rank(b)),
    ...functions.filter(({ head }) => isCalled(head!, defaultSchema)),
  ]);
  for (const object of early) {
    const followed = objects.filter(({ name }) => object.after.includes(name));
    for (const other of [...functions.filter(needsOf(object, defaultSchema)), ...followed]) early.add(other);
  }
  const late = objects.filter((object) => !early.has(object));
  return { early: inOrder([...early], defaultSchema), late: inOrder(late, defaultSchema) };
}

/** What a `create` says of an object that exists already. It is no part of the object. */
const CONDITIONS = /^(create\s+)(?:or\s+replace\s+|((?:\w+\s+){1,2})if\s+not\s+exists\s+)/i;

/** Whether two objects are made by the same SQL, whatever its spacing and the case of its words. */
export function sameSql(a: ObjectDescription, b: ObjectDescription, ddl: DdlCompiler): boolean {
  const lexicon = ddl.compiler.dialect.reflection?.lexicon ?? {};
  const [first, second] = [a, b].map(({ create }) =>
    create.map((text) => expressionKey(text.replace(CONDITIONS, '$1$2'), lexicon)).join(),
  );
  return first === second;
}

/** Finds declared objects among those of the database. Each of those stands for at most one. */
export function findObjects(
  declared: readonly KnownObject[],
  live: readonly KnownObject[],
  ddl: DdlCompiler,
  defaultSchema: string,
): Map<KnownObject, KnownObject> {
  const identities = new Map(
    [...declared, ...live].map((object) => [object, object.head && identityOf(object.head, defaultSchema)]),
  );
  const unclaimed = new Set(live);
  const found = new Map<KnownObject, KnownObject>();
  // Overloads share an identity. They are told apart by their text, or failing that by the count of their parameters.
  const tests: ((a: KnownObject, b: KnownObject) => boolean)[] = [
    (a, b) => sameSql(a, b, ddl),
    (a, b) => a.head?.parameters?.join().toLowerCase() === b.head?.parameters?.join().toLowerCase(),
    (a, b) => a.head?.parameters?.length === b.head?.parameters?.length,
  ];
  for (const isSame of tests) {
    for (const object of declared.filter((other) => other.head && !found.has(other))) {
      const match = [...unclaimed].find(
        (other) => identities.get(other) === identities.get(object) && isSame(object, other),
      );
      if (match) found.set(object, match);
      if (match) unclaimed.delete(match);
    }
  }
  return found;
}
