import { type ObjectDescription, reflectionOf, type TableDescription, type TablePlace } from '@athanor/core';
import { expressionsOf, headOf, mentionsIn } from '@athanor/core/internal';
import { HISTORY_TABLE } from '@athanor/migrate';
import type { Engine } from '@athanor/orm';
import { isAt } from './model.js';

/** What some schemas hold. */
export interface Contents {
  readonly tables: readonly TableDescription[];
  readonly objects: readonly ObjectDescription[];
  readonly notes: readonly string[];
}

/** The kinds of object that are taken from any schema, if something mentions them. */
const BORROWED = ['schema', 'collation', 'type', 'domain', 'sequence', 'function', 'aggregate'];

/** The objects of other schemas without which these tables and objects could not be created. */
async function neededFrom(
  engine: Engine,
  schemas: readonly string[],
  { tables, objects }: Omit<Contents, 'notes'>,
): Promise<ObjectDescription[]> {
  const { lexicon } = reflectionOf(engine.dialect);
  const candidates: { object: ObjectDescription; place: TablePlace }[] = [];
  let ownSchema = '';
  for (const schema of schemas) {
    const found = await engine.reflectSchema({ schema, objects: true });
    ownSchema = found.defaultSchema;
    for (const object of found.objects ?? []) {
      const head = headOf(object.create[0]!, lexicon);
      if (head && BORROWED.includes(head.kind)) candidates.push({ object, place: head });
    }
  }
  const needed = new Set<ObjectDescription>();
  let texts = [
    ...tables.flatMap((table) => [
      ...expressionsOf(table),
      ...table.columns.flatMap(({ sqlType, collation = '' }) => [sqlType, collation]),
    ]),
    ...objects.flatMap(({ create }) => create),
  ];
  while (texts.length > 0) {
    const mentions = mentionsIn(texts);
    const more = candidates.filter(({ object, place }) => !needed.has(object) && mentions(place, ownSchema));
    for (const { object } of more) needed.add(object);
    texts = more.flatMap(({ object }) => object.create);
  }
  return candidates.map(({ object }) => object).filter((object) => needed.has(object));
}

/** Reads some schemas, with the tables elsewhere that they refer to. Their other objects come only if asked for. */
export async function readSchemas(
  engine: Engine,
  schemas: readonly string[],
  {
    historyTable = HISTORY_TABLE,
    objects: withObjects = false,
  }: { historyTable?: string | undefined; objects?: boolean },
): Promise<Contents> {
  const { lexicon } = reflectionOf(engine.dialect);
  const tables: TableDescription[] = [];
  const byText = new Map<string, ObjectDescription>();
  const notes = new Set<string>();
  let unread: readonly string[] = [];
  for (const schema of schemas.length > 0 ? new Set(schemas) : [undefined]) {
    const found = await engine.reflectSchema({ schema, objects: withObjects });
    tables.push(...found.tables.filter(({ name }) => name !== historyTable));
    // An extension is the whole database's, and comes with each schema.
    for (const object of found.objects ?? []) byText.set(object.create.join(), object);
    for (const note of found.notes ?? []) notes.add(note);
    unread = found.otherSchemas?.filter((name) => !schemas.includes(name)) ?? [];
  }
  const objects = [...byText.values()];
  const heads = objects.map(({ create }) => headOf(create[0]!, lexicon));
  const isRead = (place: TablePlace): boolean =>
    tables.some((table) => isAt(table, place)) || heads.some((head) => head?.kind === 'table' && isAt(head, place));
  for (const { foreignKeys } of tables)
    for (const { target } of foreignKeys)
      if (!isRead(target)) tables.push(...(await engine.reflectSchema(target)).tables);
  if (unread.length > 0)
    notes.add(
      `Of the schemas ${unread.join(', ')}, only what the others refer to is declared. Pass --schema for each that you want whole.`,
    );
  return {
    tables,
    objects: [...(await neededFrom(engine, unread, { tables, objects })), ...objects],
    notes: [...notes],
  };
}
