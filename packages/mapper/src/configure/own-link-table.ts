import { Column, type ForeignKey, Table, type TableOptions } from '@athanor/core';
import { shortenName } from '@athanor/core/internal';
import { MappingError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import { hasOwnRows } from '../model/polymorphism.js';

const tables = new WeakMap<RelationshipAttribute, Table>();

/** Subclasses that share a table may each have a relationship of the same name. */
function usualName({ owner, key }: RelationshipAttribute): string {
  const identity = owner.parent?.table === owner.table ? owner.identities.slice(0, 1) : [];
  return shortenName([owner.table.name, ...identity, key].join('_'));
}

/** The side of a pair that the table is named after. It must not depend on which of them is configured first. */
function namingSide(one: RelationshipAttribute, other: RelationshipAttribute | undefined): RelationshipAttribute {
  if (!other) return one;
  const names = [one, other].map(({ options }) => options.through);
  if (names[0] && names[1] && names[0] !== names[1])
    throw new MappingError(`${one.label} and its backref ${other.label} name different link tables. Give one name.`);
  if (!names[0] !== !names[1]) return names[0] ? one : other;
  if (!one.options.backref !== !other.options.backref) return one.options.backref ? other : one;
  return usualName(one) < usualName(other) ? one : other;
}

function makeTable(relationship: RelationshipAttribute): Table {
  const { owner, target, options, label } = relationship;
  const tableless = [owner, target].find(({ space }) => !hasOwnRows(space));
  if (tableless)
    throw new MappingError(`${label} cannot make a link table, since ${tableless.name} has no table to point at.`);
  const prefixes = owner.table.name === target.table.name ? ['from', 'to'] : [owner.table.name, target.table.name];
  const columns: Record<string, Column> = {};
  const keyTo = ({ tables: [base] }: Mapper, index: number): NonNullable<TableOptions['foreignKeys']>[number] => ({
    columns: base!.keyColumns.map(({ name, type }) => {
      const key = shortenName(`${prefixes[index]}_${name}`);
      columns[key] = new Column({ type, primaryKey: true });
      return key;
    }),
    references: () => base!.keyColumns,
    onDelete: 'cascade',
    onUpdate: 'cascade',
  });
  const foreignKeys = [owner, target].map(keyTo);
  const { schema } = owner.table;
  return new Table((options.through as string | undefined) ?? usualName(relationship), columns, {
    ...(schema !== undefined && { schema }),
    foreignKeys,
    // The primary key serves the first side.
    indexes: [{ on: foreignKeys[1]!.columns }],
  });
}

/** The keys to the owner and to the target, in the link table of a many-to-many that was given none. */
export function ownLinkKeys(
  relationship: RelationshipAttribute,
  reverse: RelationshipAttribute | undefined,
): readonly ForeignKey[] {
  if (relationship.options.foreignKey)
    throw new MappingError(`${relationship.label} makes its own link table, so it takes no foreignKey.`);
  const side = namingSide(relationship, reverse);
  const table = tables.get(side) ?? makeTable(side);
  tables.set(side, table);
  return side === relationship ? table.references : table.references.toReversed();
}
