import { mysqlPlugin } from '@athanor/mysql';
import { connect, entity, integer, manyToOne, oneToMany, varchar } from '@athanor/orm';
import { postgresPlugin } from '@athanor/postgres';
import { onTestFinished } from 'vitest';

const id = () => integer().primaryKey().generated();
const owned = { cascade: 'all', deleteOrphan: true };

export class Customer extends entity('customer', { id: id(), name: varchar(40) }) {}
export class Product extends entity('product', { id: id(), name: varchar(40), stock: integer() }) {}

export class Order extends entity('shop_order', {
  id: id(),
  status: varchar(20),
  customerId: integer().references(() => Customer.c.id),
  customer: () => manyToOne(Customer),
  lines: () => oneToMany(Line, owned),
  payments: () => oneToMany(Payment, owned),
  notes: () => oneToMany(Note, owned),
}) {}

const ofOrder = () => ({ id: id(), orderId: integer().references(() => Order.c.id) });

export class Line extends entity('line', {
  ...ofOrder(),
  productId: integer().references(() => Product.c.id),
  product: () => manyToOne(Product),
}) {}
export class Payment extends entity('payment', { ...ofOrder(), amount: integer() }) {}
export class Note extends entity('note', { ...ofOrder(), body: varchar(40) }) {}

export function openOrders(options) {
  const db = connect({
    entities: [Customer, Product, Order, Line, Payment, Note],
    plugins: [postgresPlugin(), mysqlPlugin()],
    ...options,
  });
  onTestFinished(() => db.close());
  return db;
}

/** Leaves one customer, five products with ten in stock, and one order of each product. */
export async function resetOrders(url) {
  const db = openOrders({ url });
  await db.dropAll();
  await db.createAll();
  await db.transaction((session) =>
    session.addAll([new Customer({ name: 'c' }), ...[...'abcde'].map((name) => new Product({ name, stock: 11 }))]),
  );
  await db.transaction(checkout);
  await db.close();
}

export async function checkout(session) {
  const products = await session.query(Product).orderBy(Product.c.id).all();
  for (const product of products) product.stock--;
  return session.add(
    new Order({
      status: 'new',
      customerId: 1,
      lines: products.map((product) => new Line({ product })),
      payments: [new Payment({ amount: 5 })],
      notes: [new Note({ body: 'gift' })],
    }),
  );
}

export const PAGE = { customer: true, lines: { product: true }, payments: true, notes: true };
