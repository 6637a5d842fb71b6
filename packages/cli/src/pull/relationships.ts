import { isDeclarable } from '@athanor/core';
import { columnsSource, type Model, type Reference, uniqueKeysOf } from './model.js';
import { camelCase, plural, singular, wordsOf } from './naming.js';
import { type Imports, objectSource, quoted } from './source-text.js';

const nounOf = ({ table }: Model): string[] => singular(wordsOf(table.name));
const keyName = (words: readonly string[]): string => camelCase(words, 'related');

/** What a foreign key calls its target: `author` for `author_id`. */
function roleOf({ key, target }: Reference): string[] {
  const words = key.columns.length === 1 ? wordsOf(key.columns[0]!) : [];
  const suffixes = ['id', 'fk', 'key', ...wordsOf(key.targetColumns[0] ?? '').slice(-1)];
  const role = suffixes.includes(words.at(-1) ?? '') ? words.slice(0, -1) : words;
  return role.length > 0 ? role : nounOf(target);
}

function isUnique({ table }: Model, columns: readonly string[]): boolean {
  const keys = [table.primaryKey?.columns, ...uniqueKeysOf(table)];
  return keys.some((key) => key?.every((column) => columns.includes(column)));
}

/** Whether the database refuses to delete a row that this key refers to. */
const restricts = ({ key }: Reference): boolean => key.onDelete === 'restrict' || key.onDelete === 'no action';

function relate(child: Model, reference: Reference, imports: Imports): void {
  const { key, target: parent } = reference;
  const between = [
    ...child.references.filter(({ target }) => target === parent),
    ...parent.references.filter(({ target }) => target === child),
  ];
  // Two keys on the very same columns cannot be told apart.
  if (
    child.references.some(
      (other) => other !== reference && other.target === parent && other.key.columns.join() === key.columns.join(),
    )
  )
    return;
  const single = isUnique(child, key.columns);
  const role = roleOf(reference);
  const members = single ? nounOf(child) : plural(nounOf(child));
  const several = child.references.filter(({ target }) => target === parent).length > 1;
  const forward = child.attributeNames.take(
    keyName(role),
    keyName(role.join() === nounOf(parent).join() ? [...role, 'ref'] : [...role, ...nounOf(parent)]),
  );
  const byRole = keyName([...members, 'by', ...role]);
  const backward = parent.attributeNames.take(several ? byRole : keyName(members), byRole);

  const foreignKey = between.length > 1 && `() => ${columnsSource(child, key.columns)}`;
  const optional = child.table.columns.some(({ name, nullable }) => nullable && key.columns.includes(name));
  const toParent = imports.call(
    single ? 'oneToOne' : 'manyToOne',
    parent.name,
    objectSource({ backref: quoted(backward), foreignKey }),
  );
  child.relationships.push(`${forward}: () => ${toParent}${optional ? '.nullable()' : ''}`);
  const options = objectSource({
    backref: quoted(forward),
    foreignKey,
    inverse: single && child === parent && 'true',
    cascade: key.onDelete === 'cascade' && "'delete'",
    // A required key refuses by itself.
    passiveDeletes: key.onDelete === 'cascade' ? 'true' : optional && restricts(reference) && "'all'",
  });
  parent.relationships.push(
    `${backward}: () => ${imports.call(single ? 'oneToOne' : 'oneToMany', child.name, options)}${single ? '.nullable()' : ''}`,
  );
}

function relateThrough(link: Model, imports: Imports): void {
  const sides = link.references.map((near, i) => {
    const far = link.references[1 - i]!;
    const members = plural(roleOf(far));
    return {
      near,
      far,
      name: near.target.attributeNames.take(
        keyName(members),
        keyName([...members, 'via', ...wordsOf(link.table.name)]),
      ),
    };
  });
  for (const [i, { near, far, name }] of sides.entries()) {
    const foreignKey = near.target === far.target && `() => ${columnsSource(link, near.key.columns)}`;
    const options = objectSource({
      through: link.name,
      backref: quoted(sides[1 - i]!.name),
      foreignKey,
      passiveDeletes: restricts(near) && "'all'",
    });
    near.target.relationships.push(`${name}: () => ${imports.call('manyToMany', far.target.name, options)}`);
  }
}

/** Gives both ends of every foreign key and link table a relationship. */
export function addRelationships(models: readonly Model[], imports: Imports): void {
  for (const model of models.filter(({ role }) => role === 'entity')) {
    for (const reference of model.references) {
      const { key, target } = reference;
      const typesAgree = isDeclarable(
        { ...key, onDelete: 'no action', onUpdate: 'no action' },
        model.table,
        target.table,
      );
      if (target.role === 'entity' && typesAgree) relate(model, reference, imports);
    }
  }
  for (const model of models) if (model.role === 'link') relateThrough(model, imports);
}
