import { entity, integer, manyToMany, manyToOne, now, oneToMany, timestamp } from '@athanor/orm';
import { expect, it } from 'vitest';
import { keysOf } from './support/ledger.js';
import { suite } from './support/suite.js';

class Client extends entity('client', {
  id: integer().primaryKey(),
  bills: () => oneToMany(Bill),
  overdue: () => oneToMany(Bill, { viewOnly: true, where: Bill.c.dueAt.lt(now()) }),
  products: () => manyToMany(Product, { through: Bill, viewOnly: true }),
}) {}
class Product extends entity('product', { id: integer().primaryKey() }) {}
class Bill extends entity('bill', {
  id: integer().primaryKey(),
  dueAt: timestamp(),
  clientId: integer().references(() => Client.c.id),
  productId: integer().references(() => Product.c.id),
  product: () => manyToOne(Product),
}) {}

const bill = (id, year) => new Bill({ id, dueAt: new Date(year, 1), product: new Product({ id }) });
const views = async (client) => [keysOf(await client.overdue), keysOf(await client.products)];

suite('a view that only the database can fill', [Client], (t) => {
  it.each(['pending', 'saved'])('is read when it is awaited on an owner that is %s', async (status) => {
    const session = t.session();
    const client = session.add(new Client({ id: 1, bills: [bill(1, 2001), bill(2, 2035)] }));
    if (status === 'saved') await session.commit();
    expect(await views(client)).toEqual([[1], [1, 2]]);
  });

  it('follows each flush once it is loaded', async () => {
    const session = t.session();
    const client = session.add(new Client({ id: 1, bills: [] }));
    expect(await views(client)).toEqual([[], []]);
    client.bills.add(bill(1, 2001), bill(2, 2001));
    await session.flush();
    expect(await views(client)).toEqual([
      [1, 2],
      [1, 2],
    ]);
    client.bills[0].dueAt = new Date(2035, 1);
    session.delete(client.bills[1]);
    await session.flush();
    expect(await views(client)).toEqual([[], [1]]);
  });

  it('says to flush first when it is awaited on a pending owner with autoflush off', async () => {
    const client = t.session({ autoflush: false }).add(new Client({ id: 1, bills: [bill(1, 2001)] }));
    await expect(views(client)).rejects.toThrow(/Flush the session first/);
  });
});
