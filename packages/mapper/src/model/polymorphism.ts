import { and, type Condition, conditionNode, Expression, expressionNode, not, or } from '@athanor/core';
import { AthanorError } from '@athanor/events';
import type { Identity, RowDiscriminator, UnclassifiedRow } from '../contracts/options.js';
import { MappingError } from '../errors.js';
import type { Mapper } from './mapper.js';

/** The column or SQL expression whose value names a row's class. */
export function discriminatorOf(mapper: Mapper): Expression | undefined {
  const declared = mapper.root.options.discriminator;
  if (typeof declared !== 'function') return mapper.discriminator?.column;
  return new Expression(expressionNode(declared(), `The discriminator of ${mapper.root.name}`));
}

/** The code that names a row's class, if that is how the hierarchy is told apart. */
export function rowDiscriminatorOf(mapper: Mapper): RowDiscriminator | undefined {
  const declared = mapper.root.options.discriminator;
  return typeof declared === 'object' ? declared : undefined;
}

/** The classes whose rows share a base table with this one, at or below it. */
export function sameSpaceFamily(mapper: Mapper): Mapper[] {
  return mapper.family().filter((member) => member.space === mapper.space);
}

/** What sets the rows of a class and its subclasses apart from the others in its base table. */
export function classCriterion(mapper: Mapper): Condition | undefined {
  if (mapper === mapper.space) return undefined;
  const discriminator = discriminatorOf(mapper);
  if (!discriminator) {
    const { criterion } = mapper.options;
    if (!criterion) {
      throw new MappingError(`${mapper.name} is told apart by code, so a query for it needs its criterion option.`);
    }
    const own = new Expression<boolean>(conditionNode(criterion(), `The criterion of ${mapper.name}`));
    const inherited = mapper.parent?.options.criterion && classCriterion(mapper.parent);
    return inherited ? and(inherited, own) : own;
  }
  const family = sameSpaceFamily(mapper);
  if (!family.some((member) => member.options.fallback)) {
    return discriminator.in(family.flatMap((member) => member.identities));
  }
  const others = sameSpaceFamily(mapper.space).filter((member) => !family.includes(member));
  return or(not(discriminator.in(others.flatMap((member) => member.identities))), discriminator.isNull());
}

/** The class that declares an identity, or else the fallback class. */
export function findIdentity(mapper: Mapper, value: unknown): Mapper | undefined {
  const family = mapper.family();
  const wanted = (typeof value === 'bigint' ? Number(value) : value) as Identity;
  return family.find(({ identities }) => identities.includes(wanted)) ?? family.find(({ options }) => options.fallback);
}

/** The class that a discriminator's value names, within the hierarchy of `mapper`. */
export function classOfIdentity(mapper: Mapper, value: unknown): Mapper {
  const found = findIdentity(mapper, value);
  const shown = typeof value === 'string' ? `"${value}"` : String(value);
  if (!found) {
    throw new AthanorError(
      'UNKNOWN_IDENTITY',
      `No class under ${mapper.name} has the identity ${shown}. Declare a subclass with it, or mark one fallback: true.`,
    );
  }
  if (found.known) return found.configured();
  throw new AthanorError(
    'UNKNOWN_CLASS',
    `The identity ${shown} is declared by a subentity() of ${found.parent?.name}, but its class is not known. ` +
      'Add the class to `entities`, or pass it to register().',
  );
}

/** The class of a row in a hierarchy that is told apart by code: the deepest known one that matches. */
export function classOfRow(space: Mapper, row: UnclassifiedRow): Mapper {
  const identify = rowDiscriminatorOf(space)?.identify;
  if (identify) return classOfIdentity(space, identify(row));
  let level = [space];
  for (;;) {
    const next = level.flatMap(({ children }) =>
      children.filter((child) => child.known && child.space === space && (child.options.matches?.(row) ?? true)),
    );
    if (next.length === 0) break;
    level = next;
  }
  const concrete = level.filter(({ options }) => !options.abstract);
  if (concrete.length <= 1) return (concrete[0] ?? nearestConcrete(level[0]!)).configured();
  throw new AthanorError(
    'AMBIGUOUS_CLASS',
    `A row of ${space.name} matches ${concrete.map(({ name }) => name).join(' and ')} alike. ` +
      'Make their matches functions exclusive, or one class a subclass of the other.',
  );
}

function nearestConcrete(mapper: Mapper): Mapper {
  return mapper.options.abstract && mapper.parent ? nearestConcrete(mapper.parent) : mapper;
}

/** Whether a class's table exists. An abstract class whose subclasses are all concrete has none. */
export function hasOwnRows(space: Mapper): boolean {
  return !space.options.abstract || space.children.some((child) => child.inheritance !== 'concrete');
}
