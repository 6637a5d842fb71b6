import { defineRelations, eq, inArray, sql } from 'drizzle-orm';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import type { DatabaseKind } from '../../contenders/contender.js';
import { nextStatus, type OrderPage, type Shop, totalOf } from '../../contenders/shop.js';
import type { Builders, MySqlInsert } from './model.js';

function defineShop({ table, key, integer, text }: Builders) {
  const id = () => key('id').primaryKey();
  const int = (name: string) => integer(name).notNull();
  const string = (name: string) => text(name).notNull();
  const tables = {
    customer: table('customer', { id: id(), name: string('name') }),
    product: table('product', { id: id(), name: string('name'), price: int('price'), stock: int('stock') }),
    order: table('orders', { id: id(), customerId: int('customer_id'), status: string('status') }),
    line: table('order_line', {
      id: id(),
      orderId: int('order_id'),
      productId: int('product_id'),
      price: int('price'),
    }),
    payment: table('payment', { id: id(), orderId: int('order_id'), amount: int('amount') }),
    note: table('note', { id: id(), orderId: int('order_id'), body: string('body') }),
  };
  const relations = defineRelations(tables, (r) => ({
    order: {
      customer: r.one.customer({ from: r.order.customerId, to: r.customer.id, optional: false }),
      lines: r.many.line({ from: r.order.id, to: r.line.orderId }),
      payments: r.many.payment({ from: r.order.id, to: r.payment.orderId }),
      notes: r.many.note({ from: r.order.id, to: r.note.orderId }),
    },
    line: { product: r.one.product({ from: r.line.productId, to: r.product.id, optional: false }) },
  }));
  return { ...tables, relations };
}

type Relations = ReturnType<typeof defineShop>['relations'];

export function shopOn(kind: DatabaseKind, builders: Builders, open: (relations: Relations) => unknown): Shop {
  const { customer, product, order, line, payment, note, relations } = defineShop(builders);
  const db = open(relations) as NodePgDatabase<Relations>;

  async function relationalPage(id: number): Promise<OrderPage> {
    const parts = { customer: true, lines: { with: { product: true } }, payments: true, notes: true } as const;
    return (await db.query.order.findFirst({ where: { id }, with: parts }))!;
  }

  // MariaDB lacks the lateral joins of a relational query, so there four flat ones run at once.
  async function stitchedPage(id: number): Promise<OrderPage> {
    const [[head], lines, payments, notes] = await Promise.all([
      db.select().from(order).innerJoin(customer, eq(customer.id, order.customerId)).where(eq(order.id, id)),
      db.select().from(line).innerJoin(product, eq(product.id, line.productId)).where(eq(line.orderId, id)),
      db.select().from(payment).where(eq(payment.orderId, id)),
      db.select().from(note).where(eq(note.orderId, id)),
    ]);
    const joined = lines.map((row) => ({ ...row.order_line, product: row.product }));
    return { ...head!.orders, customer: head!.customer, lines: joined, payments, notes };
  }

  return {
    checkout: ({ customerId, productIds, note: body }) =>
      db.transaction(async (tx) => {
        const bought = inArray(product.id, productIds);
        const products = await tx.select().from(product).where(bought);
        await tx
          .update(product)
          .set({ stock: sql`${product.stock} - 1` })
          .where(bought);
        const insert = tx.insert(order).values({ customerId, status: 'new' });
        const [added] = await (kind === 'postgres'
          ? insert.returning({ id: order.id })
          : (insert as unknown as MySqlInsert).$returningId());
        const orderId = added!.id;
        await tx.insert(line).values(products.map(({ id, price }) => ({ orderId, productId: id, price })));
        await tx.insert(payment).values({ orderId, amount: totalOf(products) });
        await tx.insert(note).values({ orderId, body });
      }),
    page: kind === 'mariadb' ? stitchedPage : relationalPage,
    edit: (id) =>
      db.transaction(async (tx) => {
        const [found] = await tx.select().from(order).where(eq(order.id, id));
        await tx
          .update(order)
          .set({ status: nextStatus(found!) })
          .where(eq(order.id, id));
      }),
    remove: (id) =>
      db.transaction(async (tx) => {
        const [found] = await tx.select().from(order).where(eq(order.id, id));
        for (const part of [line, payment, note]) await tx.delete(part).where(eq(part.orderId, found!.id));
        await tx.delete(order).where(eq(order.id, id));
      }),
  };
}
