import {
  conditionNode,
  type ExpressionNode,
  type ForeignKey,
  isTableLike,
  type TableColumn,
  type TableLike,
  tableOf,
} from '@athanor/core';
import { conjuncts, fixedValue } from '@athanor/core/internal';
import { MappingError } from '../errors.js';
import type { RelationshipAttribute } from '../model/attributes.js';
import { enrolJunction } from '../model/catalog.js';
import type { JunctionSide } from '../model/joins.js';
import type { Mapper } from '../model/mapper.js';
import { attributesFor, chosenColumns, foreignKeysBetween, linkFor, single, topmostWith } from './foreign-keys.js';
import { ownLinkKeys } from './own-link-table.js';

/** The relationship on the other side, if either names the other as its backref. */
export function reverseOf(relationship: RelationshipAttribute): RelationshipAttribute | undefined {
  const { owner, target, key, label, options } = relationship;
  if (options.backref === undefined) {
    return target.relationships.find((other) => other.options.backref === key && other.target.isA(owner));
  }
  const reverse = target.attributes.get(options.backref);
  if (reverse?.kind === 'relationship' && reverse !== relationship && reverse.target.root === owner.root)
    return reverse;
  throw new MappingError(
    `The backref of ${label} is "${options.backref}", but ${target.name} declares no other relationship of that name to ${owner.name}.`,
  );
}

export function whereOf({ options: { where }, label }: RelationshipAttribute): ExpressionNode | undefined {
  return where === undefined
    ? undefined
    : conditionNode(typeof where === 'function' ? where() : where, `The where of ${label}`);
}

/** Which side of a one-to-one between a class and itself holds the key. */
function holdsOwnKey(relationship: RelationshipAttribute, reverse: RelationshipAttribute | undefined): boolean {
  if (relationship.options.inverse !== undefined) return !relationship.options.inverse;
  if (!reverse || reverse.options.inverse) return true;
  if (!relationship.options.foreignKey !== !reverse.options.foreignKey)
    return relationship.options.foreignKey !== undefined;
  throw new MappingError(
    `${relationship.label} and ${reverse.label} use one foreign key of one table. Mark the side that it points at with inverse: true.`,
  );
}

function resolveLink(relationship: RelationshipAttribute, reverse: RelationshipAttribute | undefined): void {
  const { owner, target, declaredAs, label } = relationship;
  const outgoing = declaredAs === 'oneToMany' ? [] : foreignKeysBetween(owner, target);
  const incoming = declaredAs === 'manyToOne' ? [] : foreignKeysBetween(target, owner);
  const candidates = [...new Set([...outgoing, ...incoming])].map((foreignKey) => ({ foreignKey }));
  const direction = {
    manyToOne: `from ${owner.name} to ${target.name}`,
    oneToMany: `from ${target.name} to ${owner.name}`,
  };
  const between = direction[declaredAs as keyof typeof direction] ?? `between ${owner.name} and ${target.name}`;
  const { foreignKey } = single(
    candidates,
    chosenColumns(relationship) ?? (reverse && chosenColumns(reverse)),
    label,
    between,
  );

  const isReference =
    outgoing.includes(foreignKey) && (!incoming.includes(foreignKey) || holdsOwnKey(relationship, reverse));
  const link = isReference ? linkFor(owner, target, foreignKey) : linkFor(target, owner, foreignKey);
  relationship.role = isReference ? 'reference' : 'members';
  relationship.join = link;
  (isReference ? link.references : link.views).push(relationship);
}

type Constants = JunctionSide['constants'];

/** The terms of a `where` that fix a column of the link table. */
export function linkConstants(relationship: RelationshipAttribute, condition: ExpressionNode | undefined): Constants {
  const through = tableOf(relationship.options.through as TableLike);
  const fixed = (condition ? conjuncts(condition) : []).map(fixedValue);
  return fixed.filter((pair): pair is readonly [TableColumn, unknown] => pair?.[0].table === through);
}

function createJunction(ends: readonly (readonly [Mapper, ForeignKey])[], constants: Constants): JunctionSide {
  const sides = ends.map(([end, foreignKey], index): JunctionSide => {
    const keys = attributesFor(end, foreignKey.targetColumns)!;
    const mapper = topmostWith(end, keys, end.space);
    const side: JunctionSide = {
      kind: 'junction',
      table: foreignKey.table,
      foreignKey,
      mapper,
      keys,
      constants,
      get other(): JunctionSide {
        return sides[1 - index]!;
      },
      first: index === 0,
      ledgerSlot: mapper.root.slotCounts.ledgers++,
      views: [],
    };
    for (const member of mapper.family()) if (member.space === mapper.space) member.junctions.push(side);
    mapper.root.revision++;
    return side;
  });
  enrolJunction(sides);
  return sides[0]!;
}

/** The keys to the owner and to the target, in the link table that one of the two sides was given. */
function linkKeys(
  relationship: RelationshipAttribute,
  reverse: RelationshipAttribute | undefined,
): readonly ForeignKey[] {
  const { owner, target, label, options } = relationship;
  const through = options.through ?? reverse?.options.through;
  if (through === undefined || typeof through === 'string') return ownLinkKeys(relationship, reverse);
  if (!isTableLike(through)) throw new MappingError(`The through of ${label} must be a link table, or a name for one.`);
  const table = tableOf(through);
  const keysTo = (mapper: Mapper, except: (key: ForeignKey) => boolean): { foreignKey: ForeignKey }[] =>
    table.references
      .filter((key) => attributesFor(mapper, key.targetColumns) && !except(key))
      .map((foreignKey) => ({ foreignKey }));

  const theirs = reverse && chosenColumns(reverse);
  const isTheirs = (key: ForeignKey): boolean => theirs?.every((column) => key.columns.includes(column)) === true;
  const own = single(
    keysTo(owner, isTheirs),
    chosenColumns(relationship),
    label,
    `from ${table.name} to ${owner.name}`,
  ).foreignKey;
  const other = single(
    keysTo(target, (key) => key === own),
    theirs,
    label,
    `from ${table.name} to ${target.name}`,
  ).foreignKey;
  return [own, other];
}

function resolveJunction(relationship: RelationshipAttribute, reverse: RelationshipAttribute | undefined): void {
  const { owner, target } = relationship;
  const [own, other] = linkKeys(relationship, reverse) as [ForeignKey, ForeignKey];
  const declared = [relationship, reverse].map((side) =>
    side && isTableLike(side.options.through) ? linkConstants(side, whereOf(side)) : [],
  );
  const constants = declared[0]!.length > 0 ? declared[0]! : declared[1]!;
  const sameConstants = ({ constants: known }: JunctionSide): boolean =>
    known.length === constants.length &&
    known.every(([column, value]) =>
      constants.some(([wanted, given]) => wanted === column && column.type.equals(value, given)),
    );
  const sameKey = (a: ForeignKey, b: ForeignKey): boolean =>
    a.columns.every((column, index) => column === b.columns[index]);
  const side =
    owner.junctions.find(
      (known) => sameKey(known.foreignKey, own) && sameKey(known.other.foreignKey, other) && sameConstants(known),
    ) ??
    createJunction(
      [
        [owner, own],
        [target, other],
      ],
      constants,
    );
  relationship.join = side;
  side.views.push(relationship);
}

/** Finds the foreign keys that a relationship goes by. */
export function resolveJoin(relationship: RelationshipAttribute): void {
  (relationship.declaredAs === 'manyToMany' ? resolveJunction : resolveLink)(relationship, reverseOf(relationship));
}

/** Checks that a relationship and its backref are the two sides of one join. */
export function checkReverse(relationship: RelationshipAttribute): void {
  const reverse = relationship.options.backref === undefined ? undefined : reverseOf(relationship);
  if (!reverse) return;
  const { join } = relationship;
  if (
    join.kind === 'junction' ? reverse.join === join.other : reverse.join === join && reverse.role !== relationship.role
  )
    return;
  throw new MappingError(
    `${relationship.label} and its backref ${reverse.label} are not the two sides of one foreign key or link table. ` +
      'Check their kinds, and their foreignKey and through options.',
  );
}
