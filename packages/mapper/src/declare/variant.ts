import { checkOptions, isTableLike, type TableLike, tableOf } from '@athanor/core';
import { replaceColumns } from '@athanor/core/internal';
import type { MappingOptions } from '../contracts/options.js';
import { type ClassOf, RelationshipDeclaration } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import { mapperOf } from '../model/catalog.js';
import type { Link } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';
import type { ClassCondition } from '../sql/class-conditions.js';
import { defineMapper } from './define-mapper.js';

const variants = new WeakMap<Mapper, readonly Mapper[]>();

/** The mappings that `entityVariant` has made from one. */
function variantsOf(mapper: Mapper): readonly Mapper[] {
  return variants.get(mapper) ?? [];
}

/**
 * Maps a class to a second table of the same shape, under a name. The result is a subclass to construct and query:
 * its objects have identities of their own, so one session can hold the rows of both tables. It keeps the class's
 * references to other classes, without their backrefs. Its collections and derived attributes stay with the original, whose rows they point at.
 */
export function entityVariant<Class extends ClassOf>(
  entityClass: Class,
  name: string,
  table: string | TableLike,
  variantOptions: Pick<MappingOptions, 'create'> = {},
): Class {
  checkOptions('entityVariant()', variantOptions, ['create']);
  const { create } = variantOptions;
  if (typeof name !== 'string' || name === '') {
    throw new MappingError('entityVariant() takes a class, a name for the variant, and its table.');
  }
  const original = mapperOf(entityClass);
  if (original.root.children.length > 0 || original.settings.plain) {
    throw new MappingError(
      `entityVariant() takes a class made by entity() that is not part of a hierarchy, unlike ${original.name}.`,
    );
  }
  const own = isTableLike(table) ? tableOf(table) : original.table.copy(table);
  if (own.name === original.table.name && own.schema === original.table.schema) {
    throw new MappingError(`${name} needs a table other than ${own.name}, which ${original.name} is mapped to.`);
  }
  const base = { [name]: class extends (entityClass as unknown as new () => object) {} }[name]!;
  const stored = original.columns.filter(({ derived }) => !derived);
  const columns = stored.map(({ key, column, nullable }) => ({
    key,
    column: own.column(column.key),
    nullable,
  }));

  const redeclare =
    ({ declaredAs, target, join, options: { backref: _, ...options } }: RelationshipAttribute) =>
    (): RelationshipDeclaration =>
      new RelationshipDeclaration(declaredAs, target === original ? mapper.class : target.class, {
        ...options,
        foreignKey: () => (join as Link).childKeys.map(({ column }) => own.column(column.key)),
      });
  const references = original.relationships.filter(({ role }) => role === 'reference');
  const { create: _, ...options } = original.options;
  const mapper: Mapper = defineMapper(
    { base, table: own, options: create ? { ...options, create } : options, original },
    columns,
    references.map((reference) => [reference.key, redeclare(reference)]),
  );
  variants.set(original, [...variantsOf(original), mapper]);
  // It is the same class, so what checks or changes the original's values does so for the variant too.
  for (const { key, events } of stored) {
    mapper.columnAttribute(key).events.on('set', (event) => events.emit('set', event));
  }

  for (const { key, label } of original.attributes.values()) {
    if (key in mapper.c) continue;
    const refuse = (): never => {
      throw new MappingError(`${name} does not have ${label}, whose rows point at the table ${original.table.name}.`);
    };
    Object.defineProperty(base.prototype, key, { get: refuse, set: refuse });
  }
  return base as unknown as Class;
}

/** A variant is the same class in another table, so the class's conditions hold there too. */
export function withVariants(conditions: ClassCondition[]): ClassCondition[] {
  // The list grows as it is read, which reaches the variants of a variant.
  for (const [{ table, root }, condition] of conditions) {
    for (const variant of variantsOf(root)) {
      const moved = replaceColumns(condition, new Set([table.name]), (column) => {
        const attribute = root.attributeFor(column);
        return attribute && variant.columnAttribute(attribute.key).column.node;
      });
      conditions.push([variant, moved]);
    }
  }
  return conditions;
}
