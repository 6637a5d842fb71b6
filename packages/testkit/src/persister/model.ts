import { bigint, blob, decimal, entity, integer, json, timestamp, varchar } from '@athanor/orm';

/** What the persister under test writes. */
export class Item extends entity('tk_item', {
  id: integer().primaryKey().generated(),
  version: integer().version(),
  name: varchar(40).named('item_name'),
  price: decimal(10, 2).nullable(),
  serial: bigint().nullable(),
  soldAt: timestamp().nullable(),
  details: json<object>().nullable(),
  picture: blob().nullable(),
}) {}

/** What SQL writes beside it. */
export class Receipt extends entity('tk_receipt', { id: integer().primaryKey() }) {}
