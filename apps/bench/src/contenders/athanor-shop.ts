import { connect, type Dialect, entity, integer, manyToOne, oneToMany, text } from '@athanor/orm';
import { nextStatus, type Shop, totalOf } from './shop.js';

const id = integer().primaryKey().generated();
const orderId = integer()
  .named('order_id')
  .references(() => Order.c.id);
const owned = { cascade: 'all', deleteOrphan: true } as const;

class Customer extends entity('customer', { id, name: text() }) {}

class Product extends entity('product', { id, name: text(), price: integer(), stock: integer() }) {}

class Order extends entity('orders', {
  id,
  customerId: integer()
    .named('customer_id')
    .references(() => Customer.c.id),
  status: text(),
  customer: () => manyToOne(Customer),
  lines: () => oneToMany(Line, owned),
  payments: () => oneToMany(Payment, owned),
  notes: () => oneToMany(Note, owned),
}) {}

class Line extends entity('order_line', {
  id,
  orderId,
  productId: integer()
    .named('product_id')
    .references(() => Product.c.id),
  price: integer(),
  product: () => manyToOne(Product),
}) {}

class Payment extends entity('payment', { id, orderId, amount: integer() }) {}

class Note extends entity('note', { id, orderId, body: text() }) {}

export function shopOn(dialect: Dialect): Shop {
  const db = connect({ dialect, entities: [Order] });
  return {
    checkout: ({ customerId, productIds, note }) =>
      db.transaction(async (session) => {
        const products = await session.query(Product).where(Product.c.id.in(productIds)).all();
        for (const product of products) product.stock--;
        session.add(
          new Order({
            customerId,
            status: 'new',
            lines: products.map((product) => new Line({ product, price: product.price })),
            payments: [new Payment({ amount: totalOf(products) })],
            notes: [new Note({ body: note })],
          }),
        );
      }),
    page: (key) =>
      db.withSession(async (session) => {
        const spec = { customer: true, lines: { product: true }, payments: true, notes: true } as const;
        return (await session.get(Order, key, { with: spec }))!;
      }),
    edit: (key) =>
      db.transaction(async (session) => {
        const order = (await session.get(Order, key))!;
        order.status = nextStatus(order);
      }),
    remove: (key) => db.transaction(async (session) => session.delete((await session.get(Order, key))!)),
    close: () => db.close(),
  };
}
