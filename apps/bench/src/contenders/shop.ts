export interface Checkout {
  customerId: number;
  /** One of each is bought. */
  productIds: number[];
  note: string;
}

export interface OrderPage {
  status: string;
  customer: { name: string };
  lines: Iterable<{ price: number; product: { name: string } }>;
  payments: Iterable<{ amount: number }>;
  notes: Iterable<{ body: string }>;
}

/** Four requests of a web application. Each starts a fresh session, and all but `page` are one transaction. */
export interface Shop {
  /** Reads the products, lowers their stock, and adds a 'new' order with a line for each, a payment and a note. */
  checkout(checkout: Checkout): Promise<unknown>;
  page(orderId: number): Promise<OrderPage>;
  /** Gets the order, and saves `nextStatus` of it. */
  edit(orderId: number): Promise<unknown>;
  /** Gets the order, and deletes it with its lines, payments and notes. The database does not cascade. */
  remove(orderId: number): Promise<unknown>;
  /** Only for a shop with connections of its own. */
  close?(): Promise<unknown>;
}

export const totalOf = (products: readonly { price: number }[]): number =>
  products.reduce((total, { price }) => total + price, 0);

export const nextStatus = ({ status }: { status: string }): string => `${status}, shipped`;
