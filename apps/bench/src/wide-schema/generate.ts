export const ENTITIES = 300;

const name = (index: number): string => `Entity${(index + ENTITIES) % ENTITIES}`;

/** Each entity has three relationships, and together they form one ring, so that none can be resolved alone. */
const declaration = (i: number): string => `
export class ${name(i)} extends entity('entity_${i}', {
  id: integer().primaryKey().generated(),
  name: varchar(80),
  createdAt: timestamp(),
  parentId: integer().nullable().references(() => ${name(i - 1)}.c.id),
  ownerId: integer().nullable().references(() => ${name(i + 7)}.c.id),
  parent: () => manyToOne(${name(i - 1)}, { backref: 'children' }).nullable(),
  children: () => oneToMany(${name(i + 1)}, { backref: 'parent' }),
  owner: () => manyToOne(${name(i + 7)}).nullable(),
}) {}`;

/** Relationship types are worked out only when read, so each entity is also queried. */
const use = (i: number): string => `
export async function read${i}(): Promise<string | undefined> {
  const found = await db.session().query(${name(i)}).where(${name(i)}.c.name.eq('a'))
    .with({ parent: true, children: { owner: true } }).one();
  return found.parent?.name ?? [...found.children][0]?.owner?.name;
}`;

/** A program that declares the schema, connects, and prints how many milliseconds those took. */
export function wideSchemaProgram(): string {
  const each = (write: (index: number) => string): string[] => Array.from({ length: ENTITIES }, (_, i) => write(i));
  return `import { connect, entity, integer, manyToOne, oneToMany, timestamp, varchar } from '@athanor/orm';
import { sqlite } from '@athanor/sqlite';

const dialect = sqlite(':memory:');
const start = performance.now();
${each(declaration).join('\n')}

const db = connect({ dialect, entities: [${each(name).join(', ')}] });
console.log(performance.now() - start);
await db.close();
${each(use).join('\n')}
`;
}
