import { entity, integer, json, keyedMap, manyToOne, oneToMany, subentity, text, varchar } from '@athanor/orm';
import { id } from './music.js';

const name = () => varchar(40).default('');
const shopId = () =>
  integer()
    .nullable()
    .references(() => Shop.c.id);

export class Shop extends entity('shop', {
  id: id(),
  name: name(),
  score: integer().default(0),
  settings: json().nullable(),
  archive: json().nullable().deferred(),
  story: text().nullable().deferred(),
  items: () => oneToMany(Item, { backref: 'shop' }),
  remarks: () => oneToMany(Remark, { collection: keyedMap('name') }),
  pros: () => oneToMany(Remark, { where: Remark.c.type.eq('pro') }),
  cons: () => oneToMany(Remark, { where: Remark.c.type.eq('con') }),
}) {}

export class Remark extends entity('remark', { id: id(), name: name(), type: name(), shopId: shopId() }) {}

export class Item extends entity(
  'item',
  {
    id: id(),
    name: name(),
    kind: varchar(20).discriminator(),
    shopId: shopId(),
    shop: () => manyToOne(Shop, { backref: 'items' }).nullable(),
  },
  { identity: 'item' },
) {}

export class Book extends subentity(
  Item,
  {
    pages: integer().default(1),
    sequelId: integer()
      .nullable()
      .references(() => Book.c.id),
    sequel: () => manyToOne(Book).nullable(),
  },
  { table: 'book', identity: 'book' },
) {}

export class Disc extends subentity(Item, { minutes: integer().default(1) }, { identity: 'disc' }) {}

export const entities = [Shop, Book, Disc];

export const saveShop = (t) =>
  t.save(
    new Shop({
      name: 'corner',
      story: 'old',
      settings: { open: 1 },
      items: [new Book({ name: 'first', pages: 5, sequel: new Book({ name: 'second' }) }), new Disc({ name: 'live' })],
      pros: [new Remark({ name: 'cheap' })],
    }),
  );
