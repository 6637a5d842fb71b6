import type { ForeignKey, Table } from '@athanor/core';
import type { ColumnAttribute } from '@athanor/mapper';
import {
  canBeRespelt,
  evaluate,
  foldText,
  type IdentityKey,
  type InstanceState,
  keyFrom,
} from '@athanor/mapper/internal';
import { push } from '../../base/grouping.js';
import { type Reference, rowKeysOf, type UniqueKey } from '../../base/row-keys.js';
import { PendingKey, type Write } from '../draft/write.js';
import type { Carried } from '../rows/planned-keys.js';

const changes = (write: Write, attributes: readonly ColumnAttribute[]): boolean =>
  write.kind !== 'update' || attributes.some((attribute) => write.attributes.includes(attribute));

function keyOf(
  attributes: readonly ColumnAttribute[],
  values: readonly unknown[],
  fold = false,
): IdentityKey | undefined {
  return keyFrom(attributes, ({ slot }) => {
    const value = values[slot];
    if (value instanceof PendingKey) return undefined;
    return fold && typeof value === 'string' ? foldText(value) : value;
  });
}

/** The writes that make a referenced key appear, and those that make one go, by that key. */
class Targets {
  readonly appearing = new Map<IdentityKey | undefined, Write>();
  readonly vanishing = new Map<IdentityKey | undefined, Write>();
  /** The same by any spelling of that key, which a collation may accept. */
  readonly loose: Targets | undefined;

  constructor(foreignKey: ForeignKey, writes: readonly Write[], fold = false) {
    const { targetColumns } = foreignKey;
    this.loose = fold || !canBeRespelt(targetColumns) ? undefined : new Targets(foreignKey, writes, true);
    for (const write of writes) {
      const attributes = targetColumns.flatMap((column) => write.mapper.attributeFor(column) ?? []);
      if (attributes.length < targetColumns.length || !changes(write, attributes)) continue;
      const [before, after] = [keyOf(attributes, write.before, fold), keyOf(attributes, write.after, fold)];
      if (before === after) continue;
      this.appearing.set(after, write);
      this.vanishing.set(before, write);
    }
    this.appearing.delete(undefined);
    this.vanishing.delete(undefined);
  }
}

function addReference(
  write: Write,
  { foreignKey, attributes, link }: Reference,
  targets: Targets,
  byState: ReadonlyMap<InstanceState, Write>,
): void {
  const breakable = attributes.filter(({ nullable }) => nullable);
  const [before, after] = [keyOf(attributes, write.before), keyOf(attributes, write.after)];
  const pending = attributes.some(({ slot }) => write.after[slot] instanceof PendingKey);
  const isDeferred = foreignKey.deferrable === 'deferred';
  // Keys that only resemble each other may be two, so no cycle is refused for their sake.
  const isGuess = (exact: Write | undefined): boolean => !exact && breakable.length === 0;
  if (write.kind !== 'delete') {
    const parent = pending && link ? write.state.parentIn(link) : undefined;
    const exact = (parent && byState.get(parent)) || targets.appearing.get(after);
    const target = exact ?? targets.loose?.appearing.get(keyOf(attributes, write.after, true));
    const optional = !pending && (isDeferred || isGuess(exact));
    if (target && (target !== write || pending))
      write.dependOn({ on: target, kind: 'needs', key: attributes, breakable, optional });
  }
  if (before === after) return;
  const exact = targets.vanishing.get(before);
  const target = exact ?? targets.loose?.vanishing.get(keyOf(attributes, write.before, true));
  if (!target || (target.kind === 'update' && (foreignKey.onUpdate === 'cascade' || target === write))) return;
  // Only the check waits for the commit. Any other action, a refusal too, is taken at once.
  const action = (target.kind === 'delete' ? foreignKey.onDelete : foreignKey.onUpdate) ?? 'no action';
  const optional = (isDeferred && action === 'no action') || isGuess(exact);
  // Only MariaDB refuses to delete a row that refers to itself, so that is avoided where it can be.
  if (target !== write || breakable.length > 0)
    target.dependOn({ on: write, kind: 'frees', key: attributes, breakable, optional });
}

function covers({ where }: UniqueKey, write: Write, values: readonly unknown[]): boolean | undefined {
  const verdict = where ? evaluate(where, write.state, { values, text: 'binary' }) : true;
  return verdict === undefined ? undefined : verdict === true;
}

function addUniqueValues(writes: readonly Write[]): void {
  const freed = new Map<object, Map<IdentityKey, Write[]>>();
  for (const write of writes) {
    if (write.kind === 'insert') continue;
    for (const unique of rowKeysOf(write.mapper).uniques) {
      // Text is matched loosely, since the column's collation may ignore case.
      const key = changes(write, unique.watched) ? keyOf(unique.attributes, write.before, true) : undefined;
      if (key === undefined || covers(unique, write, write.before) === false) continue;
      if (!freed.has(unique.id)) freed.set(unique.id, new Map());
      push(freed.get(unique.id)!, key, write);
    }
  }
  for (const write of freed.size > 0 ? writes : []) {
    if (write.kind === 'delete') continue;
    for (const unique of rowKeysOf(write.mapper).uniques) {
      const { attributes } = unique;
      if (!freed.has(unique.id) || !changes(write, unique.watched) || covers(unique, write, write.after) === false)
        continue;
      for (const holder of freed.get(unique.id)!.get(keyOf(attributes, write.after, true)!) ?? []) {
        if (holder === write) continue;
        const theirs = rowKeysOf(holder.mapper).uniques.find(({ id }) => id === unique.id)!.attributes;
        const certain =
          unique.exact &&
          keyOf(theirs, holder.before) === keyOf(attributes, write.after) &&
          covers(unique, write, write.after);
        // A position in an ordered list can be parked at a spare number.
        const positions = theirs.filter(({ isPosition }) => isPosition);
        const breakable = (positions.length > 0 ? positions : theirs.filter(({ nullable }) => nullable)).slice(0, 1);
        write.dependOn({
          on: holder,
          kind: 'frees',
          key: attributes,
          breakable,
          optional: !certain || unique.deferred,
        });
      }
    }
  }
}

/** Notes on each write which others must come before it, for a foreign key or a unique value. */
export function addDependencies(writes: readonly Write[], carried: ReadonlyMap<InstanceState, Carried>): void {
  const byState = new Map(writes.map((write) => [write.state, write]));
  const byTable = new Map<Table, Write[]>();
  for (const write of writes) for (const { table } of write.mapper.tables) push(byTable, table, write);
  const targets = new Map<ForeignKey, Targets>();
  for (const write of writes) {
    for (const reference of rowKeysOf(write.mapper).references) {
      const { foreignKey } = reference;
      const candidates = byTable.get(foreignKey.targetTable);
      if (!candidates || !changes(write, reference.attributes)) continue;
      if (!targets.has(foreignKey)) targets.set(foreignKey, new Targets(foreignKey, candidates));
      addReference(write, reference, targets.get(foreignKey)!, byState);
    }
    const source = byState.get(carried.get(write.state)?.source as InstanceState);
    if (source && source !== write) write.dependOn({ on: source, kind: 'follows', key: [], breakable: [] });
  }
  addUniqueValues(writes);
}
