import { type DataSet, SPELLINGS } from './seed.js';

export const [CUSTOMERS, PRODUCTS, ORDERS] = [20, 100, 100];
const TABLES = ['note', 'payment', 'order_line', 'orders', 'product', 'customer'];

/** Orders with 5 lines, a payment and 2 notes each. */
export const shopData: DataSet = {
  seed(db) {
    const { id, upTo, divide, analyze } = SPELLINGS[db];
    const refers = (column: string, table: string): string => `foreign key (${column}) references ${table} (id)`;
    const ofOrder = `order_id integer not null, ${refers('order_id', 'orders')}`;
    const indexes = ['order_line', 'payment', 'note'].map((table) => `create index on ${table} (order_id)`);
    return [
      `drop table if exists ${TABLES}`,
      `create table customer (id ${id}, name text not null)`,
      `create table product (id ${id}, name text not null, price integer not null, stock integer not null)`,
      `create table orders (id ${id}, customer_id integer not null, status text not null,
         ${refers('customer_id', 'customer')})`,
      `create table order_line (id ${id}, product_id integer not null, price integer not null, ${ofOrder},
         ${refers('product_id', 'product')})`,
      `create table payment (id ${id}, amount integer not null, ${ofOrder})`,
      `create table note (id ${id}, body text not null, ${ofOrder})`,
      // The others index a foreign key by themselves.
      ...(db === 'postgres' ? indexes : []),
      `insert into customer (name) select concat('Customer ', i) from ${upTo(CUSTOMERS)}`,
      `insert into product (name, price, stock) select concat('Product ', i), 100 + i * 7, 500 + i from ${upTo(PRODUCTS)}`,
      `insert into orders (customer_id, status) select i % ${CUSTOMERS} + 1, 'paid' from ${upTo(ORDERS)}`,
      `insert into order_line (order_id, product_id, price)
         select (i - 1) ${divide} 5 + 1, (i * 7) % ${PRODUCTS} + 1, 100 + i from ${upTo(ORDERS * 5)}`,
      `insert into payment (order_id, amount) select i, 1000 + i from ${upTo(ORDERS)}`,
      `insert into note (order_id, body) select (i - 1) ${divide} 2 + 1, concat('Note ', i) from ${upTo(ORDERS * 2)}`,
      analyze(TABLES.join()),
    ];
  },
  // Without the keys of an order's parts, which depend on the order in which a contender inserts them.
  dumps: [
    'select id, stock from product order by 1',
    'select id, customer_id, status from orders order by 1',
    'select order_id, product_id, price from order_line order by 1, 2',
    'select order_id, amount from payment order by 1, 2',
    'select order_id, body from note order by 1, 2',
  ],
};
