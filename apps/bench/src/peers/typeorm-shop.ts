// With insert(), update() and delete(), since save() and remove() would first read each row again.
import { DataSource, type DataSourceOptions, EntitySchema, In } from 'typeorm';
import { nextStatus, type OrderPage, type Shop, totalOf } from '../contenders/shop.js';

const [integer, text] = [{ type: 'integer' }, { type: 'text' }] as const;
const id = { ...integer, primary: true, generated: true } as const;
const orderId = { ...integer, name: 'order_id' } as const;
const toOne = (target: string, name: string) => ({ type: 'many-to-one', target, joinColumn: { name } }) as const;
const toMany = (target: string) => ({ type: 'one-to-many', target, inverseSide: 'order' }) as const;
const order = toOne('orders', 'order_id');

type Fields = Record<string, unknown>;

const Customer = new EntitySchema<Fields>({ name: 'customer', columns: { id, name: text } });
const Product = new EntitySchema<{ id: number; name: string; price: number; stock: number }>({
  name: 'product',
  columns: { id, name: text, price: integer, stock: integer },
});
const Order = new EntitySchema<OrderPage & { id: number; customerId: number }>({
  name: 'orders',
  columns: { id, customerId: { ...integer, name: 'customer_id' }, status: text },
  relations: {
    customer: toOne('customer', 'customer_id'),
    lines: toMany('order_line'),
    payments: toMany('payment'),
    notes: toMany('note'),
  },
});
const Line = new EntitySchema<Fields>({
  name: 'order_line',
  columns: { id, orderId, productId: { ...integer, name: 'product_id' }, price: integer },
  relations: { order, product: toOne('product', 'product_id') },
});
const Payment = new EntitySchema<Fields>({
  name: 'payment',
  columns: { id, orderId, amount: integer },
  relations: { order },
});
const Note = new EntitySchema<Fields>({ name: 'note', columns: { id, orderId, body: text }, relations: { order } });

export async function shopOn(options: DataSourceOptions): Promise<Shop> {
  const source = new DataSource({ entities: [Customer, Product, Order, Line, Payment, Note], ...options });
  const { manager } = await source.initialize();
  return {
    checkout: ({ customerId, productIds, note }) =>
      manager.transaction(async (tx) => {
        const products = await tx.findBy(Product, { id: In(productIds) });
        await tx.decrement(Product, { id: In(productIds) }, 'stock', 1);
        const orderId: number = (await tx.insert(Order, { customerId, status: 'new' })).identifiers[0]!.id;
        await tx.insert(
          Line,
          products.map(({ id, price }) => ({ orderId, productId: id, price })),
        );
        await tx.insert(Payment, { orderId, amount: totalOf(products) });
        await tx.insert(Note, { orderId, body: note });
      }),
    // findOne() would take a second statement for its limit.
    async page(id) {
      const relations = { customer: true, lines: { product: true }, payments: true, notes: true };
      return (await manager.find(Order, { where: { id }, relations: relations as never }))[0]!;
    },
    edit: (id) =>
      manager.transaction(async (tx) => {
        await tx.update(Order, id, { status: nextStatus(await tx.findOneByOrFail(Order, { id })) });
      }),
    remove: (id) =>
      manager.transaction(async (tx) => {
        const { id: orderId } = await tx.findOneByOrFail(Order, { id });
        for (const part of [Line, Payment, Note]) await tx.delete(part, { orderId });
        await tx.delete(Order, id);
      }),
    close: () => source.destroy(),
  };
}
