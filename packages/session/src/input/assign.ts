import { isDeepStrictEqual } from 'node:util';
import { type ColumnAttribute, type Mapper, MappingError } from '@athanor/mapper';
import {
  type AllowList,
  allowListOf,
  classOfIdentity,
  type InstanceState,
  membersOf,
  parseInput,
  stateOf,
  toJsonForm,
  vetoedAttribute,
  writeAttribute,
} from '@athanor/mapper/internal';
import { InvalidInputError } from '../base/errors.js';
import { allOrNothing } from '../unit/all-or-nothing.js';
import { add, checkMember } from '../unit/attach.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { type Edit, editOf, Resolver } from './resolve.js';

/** What a listener, a constructor or a collection refuses is an issue of the input too. */
function refusable<Result>({ path, values }: Edit, key: string | undefined, change: () => Result): Result {
  try {
    return change();
  } catch (cause) {
    if (cause instanceof MappingError) throw cause;
    const vetoed = vetoedAttribute(cause)?.key;
    const last = key ?? (vetoed !== undefined && Object.hasOwn(values, vetoed) ? vetoed : undefined);
    const message = cause instanceof Error ? cause.message : String(cause);
    throw new InvalidInputError([{ message, path: last === undefined ? path : [...path, last] }], { cause });
  }
}

function construct(base: Mapper, edit: Edit, columns: Record<string, unknown>): InstanceState {
  const key = base.children.length > 0 ? base.discriminator?.key : undefined;
  const mapper =
    key === undefined || columns[key] === undefined
      ? base
      : refusable(edit, key, () => classOfIdentity(base, columns[key]));
  if (mapper !== base && mapper.options.abstract)
    throw new InvalidInputError([{ message: `${key} names a class that has no objects.`, path: [...edit.path, key!] }]);
  const Class = mapper.class as new (init?: object) => object;
  // The constructor of a plain class takes what it likes, so it is called as a load would call it.
  const make = (): object =>
    mapper.settings.plain ? Object.assign(mapper.options.create?.() ?? new Class(), columns) : new Class(columns);
  return stateOf(refusable(edit, undefined, make));
}

/** Whether a value is what JSON has made of the stored one, which may have microseconds or a long number that JSON lacks. */
function isEcho({ values }: InstanceState, { slot, type }: ColumnAttribute, value: unknown): boolean {
  return (
    type.mutable &&
    !type.equals(values[slot], value) &&
    isDeepStrictEqual(toJsonForm(values[slot]), toJsonForm(value)) &&
    type.family !== 'custom'
  );
}

function apply({ mapper, fields }: AllowList, edit: Edit): InstanceState {
  const given = [...fields.values()].filter(({ attribute }) => Object.hasOwn(edit.values, attribute.key));
  const columns = given.flatMap(({ attribute }) =>
    attribute.kind === 'column' ? [[attribute, edit.values[attribute.key]] as const] : [],
  );
  const state =
    edit.state ?? construct(mapper, edit, Object.fromEntries(columns.map(([{ key }, value]) => [key, value])));
  if (edit.state)
    for (const [attribute, value] of columns.filter((column) => !isEcho(state, ...column)))
      refusable(edit, attribute.key, () => writeAttribute(state, attribute, value));
  // Otherwise two who edit the same members from the same version would both succeed.
  const guardsMembers = given.some(
    ({ attribute }) => attribute.kind === 'relationship' && attribute.role === 'members',
  );
  if (state.hasRow && guardsMembers && columns.some(([attribute]) => attribute === mapper.version))
    state.force(mapper.version!);
  // A new object's collections are empty. Once read they stay loaded, so that the answer can show what the input left out.
  for (const { attribute } of edit.state ? [] : fields.values())
    if (attribute.kind === 'relationship' && attribute.role === 'members') membersOf(state, attribute);
  for (const { attribute, nested } of given) {
    if (attribute.kind === 'column') continue;
    const targets = edit.targets
      .get(attribute)!
      .map((target) => (nested ? apply(nested, target) : target.state!).entity);
    refusable(edit, attribute.key, () =>
      writeAttribute(state, attribute, attribute.many ? targets : (targets[0] ?? null)),
    );
  }
  return state;
}

/** Sets what a spec allows from an input: on an object of the session, or else on a new one, which it adds. It never flushes. */
export async function takeInput(
  unit: UnitOfWork,
  mapper: Mapper,
  existing: InstanceState | undefined,
  input: unknown,
  spec: unknown,
): Promise<object> {
  if (existing) checkMember(unit, existing, 'assigned to');
  const list = allowListOf(mapper, spec);
  const { value, issues } = parseInput(list, input, existing !== undefined);
  const edit = editOf(existing, value, []);
  if (issues.all.length === 0) {
    unit.lease.stayOnPrimary();
    await new Resolver(unit, issues).resolve(list, [edit]);
  }
  if (issues.all.length > 0) throw new InvalidInputError(issues.all);
  return allOrNothing(unit, () => {
    const state = apply(list, edit);
    if (!existing) refusable(edit, undefined, () => add(unit, state));
    return state.entity;
  });
}
