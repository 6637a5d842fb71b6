import {
  entity,
  entityVariant,
  inspect,
  integer,
  listen,
  manyToOne,
  oneToMany,
  select,
  table,
  varchar,
} from '@athanor/orm';
import { expect, it } from 'vitest';
import { names, suite } from '../support/suite.js';
import { defineOffice } from './office.js';

class Shop extends entity('shop', { id: integer().primaryKey(), sales: () => oneToMany(Sale, { backref: 'shop' }) }) {}
class Sale extends entity('sale', {
  id: integer().primaryKey(),
  name: varchar(20).index(),
  shopId: integer()
    .nullable()
    .references(() => Shop.c.id),
  refundOfId: integer()
    .nullable()
    .references(() => Sale.c.id),
  shop: () => manyToOne(Shop, { backref: 'sales' }),
  refundOf: () => manyToOne(Sale, { backref: 'refunds' }),
  refunds: () => oneToMany(Sale, { backref: 'refundOf' }),
}) {
  get shout() {
    return this.name.toUpperCase();
  }
}
const OldSale = entityVariant(Sale, 'OldSale', 'sale_old');
class Draft extends entityVariant(
  Sale,
  'DraftSale',
  table('draft', {
    id: integer().primaryKey(),
    name: varchar(20).named('title'),
    shopId: integer()
      .nullable()
      .references(() => Shop.c.id),
    refundOfId: integer()
      .nullable()
      .references(() => Draft.c.id),
  }),
) {}

suite('variants', [Sale, OldSale, Draft], (t) => {
  const saveThree = () =>
    t.save(new Sale({ id: 1, name: 'now' }), new OldSale({ id: 1, name: 'old' }), new Draft({ id: 1, name: 'draft' }));

  it('hold rows with one key from several tables in one session', async () => {
    await saveThree();
    const session = t.session();
    const [now, old, draft] = await Promise.all([Sale, OldSale, Draft].map((Class) => session.get(Class, 1)));
    expect([now.shout, old.shout, draft.shout, old instanceof Sale]).toEqual(['NOW', 'OLD', 'DRAFT', true]);
    old.name = 'older';
    session.delete(draft);
    expect(String(await session.plan())).toContain('OldSale 1');
    await session.commit();
    expect(await Promise.all(['sale', 'sale_old', 'draft'].map((name) => t.sql(`select * from ${name}`)))).toEqual([
      [[1, 'now', null, null]],
      [[1, 'older', null, null]],
      [],
    ]);
    expect(names(await session.query(OldSale).join(Sale, Sale.c.id.eq(OldSale.c.id)).all())).toEqual(['older']);
  });

  it("keep references, without entering the original's collections", async () => {
    const shop = new Shop({ id: 1 });
    await t.save(new OldSale({ id: 2, name: 'refund', shop, refundOf: new OldSale({ id: 1, name: 'old' }) }));
    const old = await t.session().get(OldSale, 2);
    expect([(await old.shop).id, (await old.refundOf).name, (await (await old.shop).sales).length]).toEqual([
      1,
      'old',
      0,
    ]);
    expect(() => shop.sales.add(new OldSale({ id: 3, name: 'x' }))).toThrow('Shop.sales');
    expect(() => old.refunds).toThrow('OldSale does not have Sale.refunds');
  });

  it("obey the original's listeners and criteria", async () => {
    await saveThree();
    const stop = listen(Sale.c.name, 'set', (event) => {
      event.value = event.value.trim();
    });
    expect(new OldSale({ id: 2, name: ' x ' }).name).toBe('x');
    stop();
    const session = t.session();
    session.addCriterion(Sale, Sale.c.name.eq('old'));
    expect(await Promise.all([Sale, OldSale, Draft].map((Class) => session.query(Class).count()))).toEqual([0, 1, 0]);
    const Unlisted = entityVariant(Sale, 'Unlisted', 'sale_old');
    expect((await session.execute(select().from(Unlisted))).length).toBe(1);
    const stricter = session.addCriterion(Sale, Sale.c.id.eq(2));
    expect((await session.execute(select().from(Unlisted))).length).toBe(0);
    stricter();
    expect(await session.query(Draft).allRows().delete()).toBe(0);
    expect(inspect(await session.get(OldSale, 1)).identity).toEqual([1]);
  });
});

it.each([
  ['not part of a hierarchy', () => entityVariant(defineOffice().Doc, 'Old', 'old')],
  ['a table other than sale', () => entityVariant(Sale, 'Old', 'sale')],
  ['a name for the variant', () => entityVariant(Sale, undefined, 'old')],
  ["no column 'name'", () => entityVariant(Sale, 'Old', table('old', { id: integer().primaryKey() }))],
])('refuses a variant with: %s', (message, misuse) => {
  expect(misuse).toThrow(message);
});
