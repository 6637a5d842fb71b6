import { bigint, blob, decimal, entity, integer, json, timestamp, varchar } from '@athanor/orm';

/** New classes for one check. The persister under test writes `Item`, and SQL writes `Receipt`. */
// The return type is left to inference, since it names the classes declared here.
export function defineModel() {
  class Item extends entity('tk_item', {
    id: integer().primaryKey().generated(),
    version: integer().version(),
    name: varchar(40).named('item_name'),
    price: decimal(10, 2).nullable(),
    serial: bigint().nullable(),
    soldAt: timestamp().nullable(),
    details: json<object>().nullable(),
    picture: blob().nullable(),
  }) {}

  class Receipt extends entity('tk_receipt', { id: integer().primaryKey() }) {}

  return { Item, Receipt };
}
