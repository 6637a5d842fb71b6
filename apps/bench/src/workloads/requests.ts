import type { OrderPage, Shop } from '../contenders/shop.js';
import { CUSTOMERS, PRODUCTS, shopData } from './shop-data.js';
import { timed, type Workload } from './workload.js';

export const DELAY_MS = 2;
const REQUESTS = 10;

/** The mean of some requests, made one after another. `request` gets a number from 1. */
function serving(request: (shop: Shop, number: number) => Promise<unknown>, writes: boolean): Workload {
  return {
    data: shopData,
    writes,
    remote: { delay: DELAY_MS, requests: REQUESTS },
    warmup: 2,
    rounds: 5,
    admits: (contender) => Boolean(contender.openShop),
    async run({ shop }) {
      const opened = await shop();
      const answers: unknown[] = [];
      const sample = await timed(
        async () => {
          for (let number = 1; number <= REQUESTS; number++) answers.push(await request(opened, number));
        },
        () => (writes ? 0 : checksumOf(answers as OrderPage[])),
      );
      return { ...sample, value: sample.value / REQUESTS };
    },
  };
}

function checksumOf(pages: OrderPage[]): number {
  const facts = pages.flatMap(({ status, customer, lines, payments, notes }) =>
    [
      `${status} ${customer.name}`,
      ...Array.from(lines, ({ price, product }) => `${price} ${product.name}`),
      ...Array.from(payments, ({ amount }) => String(amount)),
      ...Array.from(notes, ({ body }) => body),
    ].sort(),
  );
  return [...facts.join()].reduce((hash, character) => Math.imul(hash, 31) ^ character.charCodeAt(0), 0);
}

/** What a web application asks of a database that is some way off. */
export const requests: Record<string, Workload> = {
  checkout: serving(
    (shop, number) =>
      shop.checkout({
        customerId: (number % CUSTOMERS) + 1,
        productIds: [0, 1, 2, 3, 4].map((line) => ((number * 3 + line * 11) % PRODUCTS) + 1),
        note: `Ring ${number} times`,
      }),
    true,
  ),
  page: serving((shop, number) => shop.page(number), false),
  edit: serving((shop, number) => shop.edit(number), true),
  remove: serving((shop, number) => shop.remove(number), true),
};
