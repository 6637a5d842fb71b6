import type { ColumnAttribute } from '@athanor/mapper';

/** A list that is made once, however many rows arrive at it. Rows that change alike share one, which a persister sees at a glance. */
export class AttributeList {
  readonly attributes: readonly ColumnAttribute[];
  readonly #longer = new Map<ColumnAttribute, AttributeList>();

  constructor(attributes: readonly ColumnAttribute[] = []) {
    this.attributes = attributes;
  }

  with(attribute: ColumnAttribute): AttributeList {
    let longer = this.#longer.get(attribute);
    if (!longer) {
      longer = this.attributes.includes(attribute) ? this : new AttributeList([...this.attributes, attribute]);
      this.#longer.set(attribute, longer);
    }
    return longer;
  }
}
