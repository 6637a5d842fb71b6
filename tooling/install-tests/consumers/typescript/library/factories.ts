import { entity, integer, varchar } from '@athanor/orm';

export function lookup(name: string) {
  return class extends entity(name, { id: integer().primaryKey(), label: varchar(40) }) {
    get shout() {
      return this.label.toUpperCase();
    }
  };
}
