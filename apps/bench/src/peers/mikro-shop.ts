import { Collection, EntitySchema, MikroORM, type Options } from '@mikro-orm/core';
import { nextStatus, type Shop, totalOf } from '../contenders/shop.js';

class Customer {
  declare id: number;
  declare name: string;
}

class Product {
  declare id: number;
  declare name: string;
  declare price: number;
  declare stock: number;
}

class Order {
  declare id: number;
  declare customer: Customer;
  declare status: string;
  lines = new Collection<Line>(this);
  payments = new Collection<Payment>(this);
  notes = new Collection<Note>(this);
}

class Line {
  declare id: number;
  declare order: Order;
  declare product: Product;
  declare price: number;
}

class Payment {
  declare id: number;
  declare order: Order;
  declare amount: number;
}

class Note {
  declare id: number;
  declare order: Order;
  declare body: string;
}

const [integer, text] = [{ type: 'integer' }, { type: 'text' }] as const;
const id = { ...integer, primary: true } as const;
const order = { kind: 'm:1', entity: () => Order } as const;
const entities = [
  new EntitySchema<Customer>({ class: Customer, properties: { id, name: text } }),
  new EntitySchema<Product>({ class: Product, properties: { id, name: text, price: integer, stock: integer } }),
  new EntitySchema<Order>({
    class: Order,
    tableName: 'orders',
    properties: {
      id,
      customer: { kind: 'm:1', entity: () => Customer },
      status: text,
      lines: { kind: '1:m', entity: () => Line, mappedBy: 'order' },
      payments: { kind: '1:m', entity: () => Payment, mappedBy: 'order' },
      notes: { kind: '1:m', entity: () => Note, mappedBy: 'order' },
    },
  }),
  new EntitySchema<Line>({
    class: Line,
    tableName: 'order_line',
    properties: { id, order, product: { kind: 'm:1', entity: () => Product }, price: integer },
  }),
  new EntitySchema<Payment>({ class: Payment, properties: { id, order, amount: integer } }),
  new EntitySchema<Note>({ class: Note, properties: { id, order, body: text } }),
];

export async function shopOn(options: Partial<Options>): Promise<Shop> {
  const orm = await MikroORM.init({ entities, ...options });
  return {
    checkout: ({ customerId, productIds, note }) =>
      orm.em.fork().transactional(async (em) => {
        const products = await em.find(Product, productIds);
        const order = em.create(Order, { customer: customerId, status: 'new' });
        for (const product of products) {
          product.stock--;
          em.create(Line, { order, product, price: product.price });
        }
        em.create(Payment, { order, amount: totalOf(products) });
        em.create(Note, { order, body: note });
      }),
    // One statement, where the default strategy would take one for each collection.
    page: (key) =>
      orm.em.fork().findOneOrFail(Order, key, {
        populate: ['customer', 'lines.product', 'payments', 'notes'],
        strategy: 'joined',
      }),
    edit: (key) =>
      orm.em.fork().transactional(async (em) => {
        const order = await em.findOneOrFail(Order, key);
        order.status = nextStatus(order);
      }),
    // A cascade would have to load the collections first.
    remove: (key) =>
      orm.em.fork().transactional(async (em) => {
        const order = await em.findOneOrFail(Order, key);
        await em.nativeDelete(Line, { order });
        await em.nativeDelete(Payment, { order });
        await em.nativeDelete(Note, { order });
        em.remove(order);
      }),
    close: () => orm.close(),
  };
}
