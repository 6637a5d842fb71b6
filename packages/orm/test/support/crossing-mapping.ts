import {
  boolean,
  entity,
  integer,
  keyedMap,
  listen,
  manyToMany,
  manyToOne,
  oneToMany,
  orderedList,
  subentity,
  table,
  timestamp,
  varchar,
} from '@athanor/orm';
import { audit } from '@athanor/plugin-audit';
import { softDelete } from '@athanor/plugin-soft-delete';

/** The features of one mapping. Neighbouring seeds differ in each, and every pair of them meets within a few dozen. */
export function featuresOf(seed: number, below: (limit: number) => number) {
  return {
    inheritance: ['none', 'single', 'joined'][seed % 3],
    collection: ['list', 'set', 'map', 'ordered'][seed % 4],
    sharedKeys: seed % 2 === 1,
    hiding: ['criterion', 'listener'][(seed >> 1) % 2],
    versions: below(4) > 0,
    softDelete: below(2) === 0,
    audit: below(2) === 0,
    tenants: below(3) === 0,
  };
}

/** Shelves of items. An item has tags through a link table, and through labels, which are objects. */
export function mappingFor(prefix: string, features) {
  const { inheritance, sharedKeys } = features;
  /** With shared keys, every key begins with the same `org` column. */
  const key = () => ({ ...(sharedKeys && { org: integer().primaryKey().default(1) }), id: integer().primaryKey() });
  const refer = (column, target, options = {}) => ({
    columns: sharedKeys ? ['org', column] : [column],
    references: () => (sharedKeys ? [target().c.org, target().c.id] : [target().c.id]),
    ...options,
  });
  const collection = { list: 'list', set: 'set', map: keyedMap('name'), ordered: orderedList('position') }[
    features.collection
  ];

  class Shelf extends entity(`${prefix}_shelf`, {
    ...key(),
    name: varchar(20).default(''),
    net: integer().default(0),
    gross: integer().default(0),
    deletedAt: timestamp().nullable(),
    items: () => oneToMany(Item, { backref: 'shelf', cascade: 'all', deleteOrphan: true, collection }),
    ranked: () => oneToMany(Item, { viewOnly: true, where: Item.c.score.gt(4) }),
    size: integer().derived(() => Shelf.c.items.count()),
  }) {}
  class Tag extends entity(`${prefix}_tag`, key()) {}
  class Item extends entity(
    `${prefix}_item`,
    {
      ...key(),
      kind: varchar(9).discriminator(),
      name: varchar(20),
      score: integer().default(0),
      body: integer().default(0).deferred(),
      position: integer().default(0),
      secret: boolean().default(false),
      deletedAt: timestamp().nullable(),
      ...(features.versions && { version: integer().version() }),
      shelfId: integer(),
      mainTagId: integer().nullable(),
      wholeId: integer().nullable(),
      parts: () => oneToMany(Item, { viewOnly: true }),
      tagCount: integer().derived(() => Item.c.tags.count()),
      shelf: () => manyToOne(Shelf, { backref: 'items' }),
      mainTag: () => manyToOne(Tag).nullable(),
      tags: () => manyToMany(Tag, { through: links }),
      labels: () => oneToMany(Label, { cascade: 'all' }),
      labelled: () => manyToMany(Tag, { through: Label, viewOnly: true }),
    },
    {
      identity: 'item',
      foreignKeys: [
        refer('shelfId', () => Shelf),
        refer('mainTagId', () => Tag),
        refer('wholeId', () => Item, { enforced: false }),
      ],
    },
  ) {}
  const storage = inheritance === 'joined' ? { table: `${prefix}_book` } : {};
  const Book =
    inheritance === 'none'
      ? undefined
      : class Book extends subentity(Item, { pages: integer().default(0) }, { identity: 'book', ...storage }) {};
  class Label extends entity(
    `${prefix}_label`,
    { ...key(), itemId: integer(), tagId: integer() },
    { foreignKeys: [refer('itemId', () => Item), refer('tagId', () => Tag, { onDelete: 'restrict' })] },
  ) {}
  const links = table(
    `${prefix}_link`,
    {
      ...(sharedKeys && { org: integer().primaryKey() }),
      itemId: integer().primaryKey(),
      tagId: integer().primaryKey(),
    },
    { foreignKeys: [refer('itemId', () => Item), refer('tagId', () => Tag)] },
  );

  // One listener changes an object that another may have heard of already.
  listen(Shelf, 'beforeUpdate', ({ entity: shelf }) => {
    shelf.gross = 2 * shelf.net;
  });
  listen(Item, 'beforeUpdate', async ({ entity: item, changes }) => {
    const shelf = changes.score && (await item.shelf);
    if (shelf) shelf.net = item.score;
  });

  const trash = features.softDelete ? softDelete({ entities: [Shelf, Item] }) : undefined;
  const trail = features.audit ? audit({ entities: [Item], table: `${prefix}_audit` }) : undefined;
  const options = {
    entities: [Shelf, Book ?? Item],
    plugins: [trash, trail].filter(Boolean),
    tables: trail ? [trail.table] : [],
    tenants: (tenant, { name }) => ({ name: `${tenant}_${name}` }),
  };
  return { Shelf, Item, Book, Tag, Label, links, trash, trail, options };
}
