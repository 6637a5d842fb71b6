// Finds the objects that an input speaks of. It only reads, so an input that is refused has changed nothing.
import type { ColumnType } from '@athanor/core';
import type { ColumnAttribute, Mapper, RelationshipAttribute } from '@athanor/mapper';
import {
  type AllowList,
  accepts,
  hasKey,
  type IdentityKey,
  type InputPath,
  type InstanceState,
  type Issues,
  keyFrom,
  keyIn,
  type Link,
  mapperOfTable,
  membersOf,
  type ParsedInput,
  parentOf,
  pointsAtTarget,
} from '@athanor/mapper/internal';
import { StaleDataError } from '../base/errors.js';
import { fetchByValues } from '../load/by-values.js';
import { applyPlan } from '../load/eager.js';
import { readerFor } from '../sql/row-reader.js';
import { PLAIN } from '../unit/load-context.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';

const INTEGER_BOUND = 2 ** 31;

const isPlainInteger = ({ family, details }: ColumnType): boolean =>
  family === 'integer' && !details.custom && !details.native && details.bits === undefined && !details.unsigned;

/** What an input says of one object. */
export interface Edit {
  /** Undefined for an object that is yet to be made. */
  readonly state: InstanceState | undefined;
  readonly values: ParsedInput;
  readonly path: InputPath;
  /** The targets that it gives each relationship. */
  readonly targets: Map<RelationshipAttribute, Edit[]>;
}

export const editOf = (state: InstanceState | undefined, values: ParsedInput, path: InputPath): Edit => ({
  state,
  values,
  path,
  targets: new Map(),
});

/** The keys or objects that an edit gives a relationship, with their paths. */
function itemsOf({ values, path }: Edit, { key, many }: RelationshipAttribute): { item: unknown; path: InputPath }[] {
  if (many) return (values[key] as unknown[]).map((item, index) => ({ item, path: [...path, key, index] }));
  return values[key] === null ? [] : [{ item: values[key], path: [...path, key] }];
}

function presentTargets(
  owner: InstanceState | undefined,
  relationship: RelationshipAttribute,
): readonly InstanceState[] {
  if (!owner) return [];
  if (relationship.role === 'members') return membersOf(owner, relationship)?.states() ?? [];
  const parent = parentOf(owner, relationship.join as Link);
  return parent && accepts(relationship, parent) !== false ? [parent] : [];
}

/** The flush would check the version only if it updated the row, and an input may change nothing but collections. */
function checkVersion({ state, values }: Edit): void {
  const version = state?.mapper.version;
  if (!version || !state.hasRow || !Object.hasOwn(values, version.key)) return;
  const stored = state.storedValues[version.slot];
  if (stored === undefined || version.type.equals(values[version.key], stored)) return;
  throw new StaleDataError(`${state.label} has another version than the input: someone else has changed it.`);
}

/** It is the same for a row that is missing and one that is hidden, so that it gives away nothing. */
const notFound = ({ name }: Mapper): string => `There is no such ${name}.`;

export class Resolver {
  readonly #unit: UnitOfWork;
  readonly #issues: Issues;

  constructor(unit: UnitOfWork, issues: Issues) {
    this.#unit = unit;
    this.#issues = issues;
  }

  /** Works a level at a time, so that the number of statements goes by the spec and not by the input. */
  async resolve(list: AllowList, all: readonly Edit[]): Promise<void> {
    for (const edit of all) {
      checkVersion(edit);
      this.#checkIntegers(list, edit);
    }
    await this.#checkForeignKeys(list, all);
    for (const { attribute, nested } of list.fields.values()) {
      const edits = all.filter(({ values }) => Object.hasOwn(values, attribute.key));
      if (attribute.kind === 'column' || edits.length === 0) continue;
      if (nested || attribute.role === 'members') await this.#load(attribute, edits);
      if (nested) for (const edit of edits) this.#matchMembers(edit, attribute, nested);
      else await this.#findTargets(attribute, edits);
      for (const edit of edits) {
        this.#checkLeaving(edit, attribute);
        this.#checkAgrees(edit, attribute);
      }
      if (nested)
        await this.resolve(
          nested,
          edits.flatMap(({ targets }) => targets.get(attribute) ?? []),
        );
    }
  }

  /** A plain `integer()` leaves its range to the database, which would refuse the value only at the flush. */
  #checkIntegers({ fields }: AllowList, { values, path }: Edit): void {
    if (this.#unit.db.engine.dialect.name === 'sqlite') return;
    for (const [key, { attribute }] of fields) {
      const value = values[key];
      if (attribute.kind !== 'column' || !isPlainInteger(attribute.type) || typeof value !== 'number') continue;
      if (value < -INTEGER_BOUND || value >= INTEGER_BOUND)
        this.#issues.add([...path, key], `${key} takes a whole number from ${-INTEGER_BOUND} to ${INTEGER_BOUND - 1}.`);
    }
  }

  /** An input may give both a reference and its foreign key. */
  #checkAgrees({ values, targets, path }: Edit, relationship: RelationshipAttribute): void {
    const { join, role, key } = relationship;
    if (role !== 'reference' || join.kind !== 'link') return;
    const [target] = targets.get(relationship)!;
    // A target that was not found has its issue already.
    if (!target && values[key] !== null) return;
    const given = join.childKeys.filter((column) => Object.hasOwn(values, column.key));
    const differs = (column: ColumnAttribute): boolean => {
      if (!target) return column.nullable && values[column.key] !== null;
      const theirs = join.parentKeys[join.childKeys.indexOf(column)]!;
      return !column.type.equals(values[column.key], target.values[theirs.key] ?? target.state?.values[theirs.slot]);
    };
    for (const column of given.filter(differs))
      this.#issues.add([...path, column.key], `${column.key} does not agree with ${key}.`);
  }

  async #load(relationship: RelationshipAttribute, edits: readonly Edit[]): Promise<void> {
    const owners = edits.flatMap(({ state }) => (state?.hasRow ? [state] : []));
    await applyPlan(this.#unit, owners, { columns: [], nodes: [{ relationship }] }, PLAIN);
  }

  /** Looks up the objects that the session may see, by their values in some columns. */
  async #visible(
    mapper: Mapper,
    columns: readonly ColumnAttribute[],
    keys: readonly (readonly unknown[])[],
    ownTables: boolean,
  ): Promise<(key: readonly unknown[]) => InstanceState | undefined> {
    const unit = this.#unit;
    const identify = (key: readonly unknown[]): IdentityKey => keyFrom(columns, (_, index) => key[index])!;
    const distinct = [...new Map(keys.map((key) => [identify(key), key])).values()];
    const states = await fetchByValues(
      unit,
      readerFor(mapper, { ownTables, also: columns }),
      columns,
      distinct,
      PLAIN,
      true,
    );
    const found = new Map(states.map((state) => [keyIn(columns, state.values), state]));
    const byPrimaryKey = columns.every((column, index) => column === mapper.primaryKey[index]);
    return (key) => {
      const state =
        found.get(identify(key)) ?? (byPrimaryKey ? unit.changes.findPending(mapper, identify(key)) : undefined);
      return state?.doomed ? undefined : state;
    };
  }

  /** A foreign key's column must not reach what its relationship would refuse. */
  async #checkForeignKeys({ mapper, fields }: AllowList, edits: readonly Edit[]): Promise<void> {
    for (const { columns, targetColumns, targetTable } of mapper.tables.flatMap(({ table }) => table.references)) {
      const own = columns.flatMap((column) => mapper.attributeFor(column) ?? []);
      const target =
        own[0]?.links.find((link) => link.foreignKey.targetTable === targetTable)?.parent ?? mapperOfTable(targetTable);
      const theirs = targetColumns.flatMap((column) => target?.attributeFor(column) ?? []);
      const joinsOwnTables = own.every((attribute, index) => attribute === theirs[index]);
      if (!target || joinsOwnTables || own.length < columns.length || theirs.length < columns.length) continue;
      const wanted = edits.flatMap(({ state, values, path }) => {
        const changed = own.find(
          ({ key, slot, type }) => fields.has(key) && key in values && !type.equals(values[key], state?.values[slot]),
        );
        const key = own.map(({ key, slot }) => (key in values ? values[key] : state?.values[slot]));
        return changed && !key.includes(null) && !key.includes(undefined)
          ? [{ key, path: [...path, changed.key] }]
          : [];
      });
      if (wanted.length === 0) continue;
      const find = await this.#visible(
        target.configured(),
        theirs,
        wanted.map(({ key }) => key),
        true,
      );
      for (const { key, path } of wanted) if (!find(key)) this.#issues.add(path, notFound(target));
    }
  }

  async #findTargets(relationship: RelationshipAttribute, edits: readonly Edit[]): Promise<void> {
    const { target } = relationship;
    const partsOf = (item: unknown): unknown[] => (target.primaryKey.length === 1 ? [item] : (item as unknown[]));
    const keys = edits.flatMap((edit) => itemsOf(edit, relationship).map(({ item }) => partsOf(item)));
    const find = await this.#visible(target, target.primaryKey, keys, pointsAtTarget(relationship));
    for (const edit of edits) {
      const targets = new Map<InstanceState, Edit>();
      for (const { item, path } of itemsOf(edit, relationship)) {
        const state = find(partsOf(item));
        // Joining a filtered relationship would change the target to fit it, which the spec has not allowed.
        if (!state || accepts(relationship, state) === false) this.#issues.add(path, notFound(target));
        else targets.set(state, editOf(state, {}, path));
      }
      edit.targets.set(relationship, [...targets.values()]);
    }
  }

  #matchMembers(edit: Edit, relationship: RelationshipAttribute, list: AllowList): void {
    const { identifiers, inherited, newBringsKey } = list;
    const members = new Map(
      presentTargets(edit.state, relationship).map((member) => [keyIn(identifiers, member.values), member]),
    );
    const named = new Set<IdentityKey | undefined>();
    const targets = itemsOf(edit, relationship).flatMap(({ item, path }): Edit[] => {
      const values = item as ParsedInput;
      if (!hasKey(list, values)) return [editOf(undefined, values, path)];
      const key = keyFrom(identifiers, (part) => values[part.key]);
      const member = members.get(key);
      const isOfAnother = inherited.some(
        (part) => part.key in values && !part.type.equals(values[part.key], member?.values[part.slot]),
      );
      if (named.has(key)) this.#issues.add(path, `This ${list.mapper.name} is given twice.`);
      else if (isOfAnother || !(member || newBringsKey))
        this.#issues.add(path, `${relationship.key} has no such ${list.mapper.name}.`);
      else {
        named.add(key);
        if (!member) this.#issues.addMissing(list, values, path);
        return [editOf(member, values, path)];
      }
      return [];
    });
    edit.targets.set(relationship, targets);
  }

  /** The flush would fail on a member that can neither do without its owner nor be deleted. */
  #checkLeaving({ state, targets, path }: Edit, relationship: RelationshipAttribute): void {
    const { join, role, key } = relationship;
    if (
      role !== 'members' ||
      join.kind !== 'link' ||
      join.nullable ||
      join.views.some(({ options }) => options.deleteOrphan)
    )
      return;
    const staying = new Set(targets.get(relationship)!.map((target) => target.state));
    if (presentTargets(state, relationship).some((member) => !staying.has(member)))
      this.#issues.add([...path, key], `${key} leaves out a ${relationship.target.name} that cannot be without it.`);
  }
}
