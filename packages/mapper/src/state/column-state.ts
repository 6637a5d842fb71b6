import type { ColumnAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import { atBaseline, atBaselines, baselineOf } from './baselines.js';
import type { Extras } from './extras.js';
import { Flag } from './flags.js';
import { notify } from './notifications.js';
import { type Slots, slotAt, withSlot } from './slots.js';

/** A state as its own transitions see it. To all other code its fields are read-only. */
export type Editable<State> = { -readonly [Key in keyof State]: State[Key] };

/** What an object's values are until its constructor has run for a load. */
const NO_VALUES: readonly unknown[] = [];

/** The half of an object's state that is about its columns: what they hold, and what the database holds. */
export abstract class ColumnState {
  declare readonly mapper: Mapper;
  declare readonly entity: object;
  /** By slot. `undefined` is a column that is unset, or not loaded. */
  declare readonly values: readonly unknown[];
  /** The values as the database has them, once any has been changed. Never edited: snapshots share it. */
  declare readonly stored: readonly unknown[] | undefined;
  /** One for each value that the program holds and can edit in place. */
  declare readonly baselines: Slots<unknown>;
  declare readonly flags: number;
  declare readonly extras: Readonly<Extras> | undefined;

  // Plain assignments, here and in the subclass, since class fields are slower and this runs for every row.
  constructor(mapper: Mapper, flags: number) {
    this.mapper = mapper;
    this.entity = NO_VALUES;
    this.values = NO_VALUES;
    this.stored = undefined;
    this.baselines = undefined;
    this.flags = flags;
    this.extras = undefined;
  }

  /** Call before any change that a flush must look at. `values` are its frozen values, if the caller has them. */
  abstract touch(values?: readonly unknown[]): void;
  /** Has its session look for edits that the program can make unseen. */
  abstract watch(): void;
  /** Tells its session that a column of a foreign key has a new value. */
  abstract noteForeignKey(): void;

  get hasRow(): boolean {
    return (this.flags & Flag.hasRow) !== 0;
  }

  /** The values as the database has them, by slot. */
  get storedValues(): readonly unknown[] {
    return this.stored ?? this.values;
  }

  storedValue(attribute: ColumnAttribute): unknown {
    return (this.stored ?? this.values)[attribute.slot];
  }

  /** Whether a flush would write the attribute. */
  isChanged(attribute: ColumnAttribute): boolean {
    if (!this.stored) return false;
    const { slot } = attribute;
    return !attribute.type.equals(this.values[slot], this.stored[slot]) || this.extras?.forced?.has(attribute) === true;
  }

  /** The values as they are now, in an array that stays so. Those that the program holds may yet be edited in place. */
  shareValues(this: Editable<ColumnState>): readonly unknown[] {
    const { values, mapper } = this;
    if (mapper.manager.storage)
      return mapper.columns.map((column) => column.type.copy(atBaseline(column, values[column.slot], this.baselines)));
    // A custom type's copy may be good only for comparing, so its baseline is the copy and the program gets the original.
    for (const attribute of mapper.customColumns) this.needBaseline(attribute, values[attribute.slot]);
    this.flags |= Flag.sharesArray | Flag.sharesValues;
    return values;
  }

  /** The values, safe from all later changes, and without edits in place that are not yet noticed. */
  frozenValues(): readonly unknown[] {
    return atBaselines(this.mapper.mutableColumns, this.shareValues(), this.baselines);
  }

  /** Records a change to a checked value, which the program may have `held` on to. It fires no event and keeps no backref. */
  write(this: Editable<ColumnState>, attribute: ColumnAttribute, value: unknown, held = false): void {
    const frozen = this.flags & Flag.hasRow && !this.stored ? this.frozenValues() : undefined;
    this.touch(frozen);
    this.stored ??= frozen;
    this.place(attribute, value, held);
  }

  /** Has the attribute written even if it equals what is stored. */
  force(this: Editable<ColumnState>, attribute: ColumnAttribute): void {
    if (!this.hasRow) return;
    this.write(attribute, this.values[attribute.slot]);
    const extras = extrasOf(this);
    extras.forced = new Set(extras.forced).add(attribute);
  }

  /** Takes in what the database now holds. A change that is not yet flushed stays in front of it. */
  settle(this: Editable<ColumnState>, attribute: ColumnAttribute, value: unknown): void {
    const changed = this.isChanged(attribute);
    if (this.stored) this.stored = this.stored.with(attribute.slot, attribute.type.copy(value));
    if (!changed && !attribute.type.equals(this.values[attribute.slot], value)) this.place(attribute, value);
  }

  /** Puts a value in its slot, and records no change. */
  place(this: Editable<ColumnState>, attribute: ColumnAttribute, value: unknown, held = false): void {
    const mutable = attribute.mutableSlot >= 0;
    if (mutable && this.baselines !== undefined && value !== this.values[attribute.slot])
      this.setBaseline(attribute, undefined);
    this.ownValues()[attribute.slot] = value;
    if (mutable && held) this.hold(attribute, value);
    if (attribute.links.length > 0) this.noteForeignKey();
    notify(this, attribute.key);
  }

  /** The array of values, ready to be changed. */
  ownValues(this: Editable<ColumnState>): unknown[] {
    if (this.flags & Flag.sharesArray) {
      this.values = this.values.slice();
      this.flags &= ~Flag.sharesArray;
    }
    return this.values as unknown[];
  }

  /** Notes that the program holds a value that it can edit in place. */
  hold(attribute: ColumnAttribute, value: unknown): void {
    if (this.needBaseline(attribute, value)) this.watch();
  }

  /** Returns false for a value that cannot be edited, and so needs none. */
  needBaseline(attribute: ColumnAttribute, value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    if (slotAt(this.baselines, attribute.mutableSlot) === undefined)
      this.setBaseline(attribute, baselineOf(attribute, value));
    return true;
  }

  setBaseline(this: Editable<ColumnState>, { mutableSlot }: ColumnAttribute, baseline: unknown): void {
    this.baselines = withSlot(this.baselines, mutableSlot, baseline, this.mapper.mutableColumns.length);
  }

  /** Takes back `force`. */
  unforce(attribute: ColumnAttribute): void {
    const forced = this.extras?.forced;
    if (forced) extrasOf(this).forced = new Set([...forced].filter((other) => other !== attribute));
  }

  /** Gives a column that is unset the default that the program has computed. */
  takeDefault(attribute: ColumnAttribute, value: unknown): void {
    this.ownValues()[attribute.slot] = value;
    // The program made it, and must get that very object back.
    if (attribute.mutableSlot >= 0) this.hold(attribute, value);
    this.markUnchosen(attribute);
  }

  /** A column's value is one that Athanor has filled in. */
  markUnchosen(attribute: ColumnAttribute): void {
    extrasOf(this).defaulted = [...(this.extras?.defaulted ?? []), attribute];
  }

  /** The program has chosen a column's value, which is therefore no default. */
  markChosen(attribute: ColumnAttribute): void {
    const defaulted = this.extras?.defaulted;
    if (defaulted?.includes(attribute)) extrasOf(this).defaulted = defaulted.filter((other) => other !== attribute);
  }

  /** Keeps what a constructor assigns during a load, until the row takes its place. */
  scribble(this: Editable<ColumnState>, attribute: ColumnAttribute, value: unknown): void {
    if (this.values === NO_VALUES) this.values = [];
    this.ownValues()[attribute.slot] = value;
  }

  /** Makes an array its values, with no copy. */
  takeValues(this: Editable<ColumnState>, values: readonly unknown[]): void {
    this.values = values;
  }

  /** What it now shows counts as what the database has. */
  forgetColumnChanges(this: Editable<ColumnState>): void {
    this.stored = undefined;
    if (this.extras) extrasOf(this).forced = undefined;
  }
}

/** For the transitions in this folder. */
export function extrasOf(state: Editable<ColumnState>): Extras {
  state.extras ??= {};
  return state.extras;
}
