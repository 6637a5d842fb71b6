import type { ColumnAttribute, ColumnChanges, Mapper } from '@athanor/mapper';
import {
  atBaseline,
  type Baselines,
  baselinesFor,
  coerceKey,
  type DateSource,
  handOut,
  type InstanceState,
  withoutBaseline,
} from '@athanor/mapper/internal';
import type { RowWrite } from '../../contracts/persister.js';
import type { PlanEntry } from '../../contracts/plan.js';

/** Stands in a plan for a key that the database has yet to generate. */
export class PendingKey {
  /** @internal */
  readonly state: InstanceState;
  /** @internal */
  readonly attribute: ColumnAttribute;

  /** @internal */
  constructor(state: InstanceState, attribute: ColumnAttribute) {
    this.state = state;
    this.attribute = attribute;
  }

  /** The object whose key it will be. */
  get entity(): object {
    return this.state.entity;
  }

  /** The key, once its row has been inserted. */
  get value(): unknown {
    return this.state.storedValue(this.attribute);
  }

  toString(): string {
    return `${this.attribute.key} of ${this.state.label}`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `<${this}>`;
  }

  toJSON(): unknown {
    return this.value === undefined ? `<${this}>` : String(this.value);
  }
}

/** Why an object is in a plan, and which other object's fate brought that about. */
export interface Cause {
  readonly reason: string;
  readonly source?: InstanceState | undefined;
}

/** A cause with a source. As a literal, V8 would learn to put it in its old generation, where a dead one keeps that alive. */
export class Consequence implements Cause {
  readonly reason: string;
  readonly source: InstanceState;

  constructor(reason: string, source: InstanceState) {
    this.reason = reason;
    this.source = source;
  }
}

/** What must be written before a write, and how that demand could be lifted. */
export interface Dependency {
  on: Write;
  /** `needs`: this row refers to that one. `frees`: that one must let go of a reference or a unique value first. */
  readonly kind: 'needs' | 'frees' | 'follows';
  /** The columns of the foreign or unique key at issue. */
  readonly key: readonly ColumnAttribute[];
  /** Those of them that can be emptied for a while, to break a cycle. */
  readonly breakable: readonly ColumnAttribute[];
  /** It is only a guess that the order matters. */
  readonly optional?: boolean;
}

const NONE: readonly never[] = [];
const ADDED: Cause = { reason: 'added to the session' };

/** An entry of a plan, and the very row that a persister then gets. There is one for each object, so it is kept small. */
export abstract class Write implements PlanEntry, RowWrite {
  declare kind: PlanEntry['kind'];
  declare state: InstanceState;
  declare mapper: Mapper;
  /** By slot: the row after and before. An insert has no before, and a delete no after. Only an insert's is its own array. */
  declare after: readonly unknown[];
  declare before: readonly unknown[];
  /** What the values in `after` that the program holds were when it was planned. A row of copies would cost far more. */
  declare baselines: Baselines;
  declare why: Cause;
  /** Finds the write that this one's cause has. */
  declare others: { writeOf(state: InstanceState | undefined): Write | undefined } | undefined;
  declare attributes: readonly ColumnAttribute[];
  declare auxiliary: boolean;
  /** Whether the persister has reported a value. `after` is then changed in place. */
  declare generated: boolean;
  /** Whether the persister has found nothing to do for it. */
  declare skipped: boolean | undefined;
  /** Whether it is being sent, and so is beyond the reach of a change to its object. */
  declare fixed: boolean;
  /** Keys that are written as null at first, and filled in by an auxiliary update. */
  declare withheld: readonly ColumnAttribute[] | undefined;
  declare dependencies: Dependency[] | undefined;

  static {
    // What a write has not been given takes no room in it.
    Object.assign(Write.prototype, { before: NONE, why: ADDED, attributes: NONE, auxiliary: false, generated: false });
  }

  get entity(): object {
    return this.state.entity;
  }

  get label(): string {
    return this.kind === 'insert' ? `new ${this.mapper.name}` : this.state.label;
  }

  get reason(): string {
    return this.why.reason;
  }

  get cause(): Write | undefined {
    return this.others?.writeOf(this.why.source);
  }

  get reasons(): string[] {
    const reasons = [this.reason];
    for (let cause = this.cause; cause; cause = cause.cause) reasons.push(`${cause.label}: ${cause.reason}`);
    return reasons;
  }

  get changes(): ColumnChanges {
    const attributes = this.kind === 'update' ? updatedBy(this) : this.mapper.columns;
    const entries = attributes.map((attribute) => {
      const change = {
        from: this.storedValue(attribute),
        to: exposed(this, attribute, resolved(this.planned(attribute), attribute)),
      };
      return [attribute.key, change] as const;
    });
    return Object.fromEntries(entries.filter(([, { from, to }]) => from !== undefined || to !== undefined));
  }

  get key(): Record<string, unknown> {
    return named(this.mapper.primaryKey, (key) =>
      this.kind === 'insert' ? exposed(this, key, this.value(key)) : this.storedValue(key),
    );
  }

  get values(): Record<string, unknown> {
    return named(this.mapper.columns, (attribute) =>
      this.kind === 'delete' ? this.storedValue(attribute) : exposed(this, attribute, this.value(attribute)),
    );
  }

  /** A value of `after`, whatever the program has done to it since. */
  planned(attribute: ColumnAttribute, dates?: DateSource): unknown {
    return atBaseline(attribute, this.after[attribute.slot], this.baselines, dates);
  }

  /** Call when a value of `after` is replaced. */
  dropBaseline(attribute: ColumnAttribute): void {
    this.baselines = withoutBaseline(this.baselines, attribute, this.mapper);
  }

  value(attribute: ColumnAttribute, dates?: DateSource): unknown {
    const value = this.planned(attribute, dates);
    if (this.withheld?.includes(attribute)) return null;
    return attribute.links.length > 0 ? resolved(value, attribute) : value;
  }

  storedValue(attribute: ColumnAttribute): unknown {
    const value = resolved(this.before[attribute.slot], attribute);
    // The object and its snapshot may share it.
    return attribute.mutableSlot < 0 || value instanceof PendingKey ? value : attribute.type.copy(value);
  }

  generate(attribute: ColumnAttribute | string, value: unknown): void {
    const column = typeof attribute === 'string' ? this.mapper.columnAttribute(attribute) : attribute;
    if (this.kind !== 'insert' && !this.generated) this.after = this.after.slice();
    this.generated = true;
    const checked = typeof attribute === 'string' ? column.type.check(value, column.label) : value;
    // The object may come to hold it, and the persister may keep it.
    (this.after as unknown[])[column.slot] = column.type.copy(checked);
    this.dropBaseline(column);
  }

  skip(): void {
    this.skipped = true;
  }

  /** Puts generated keys in the place of an insert's placeholders. Returns whether its row is then all that is stored. */
  resolveKeys(): boolean {
    if (this.withheld) return false;
    const after = this.after as unknown[];
    for (const { childKeys } of this.mapper.links) {
      for (const key of childKeys) {
        const value = resolved(after[key.slot], key);
        if (typeof value === 'object' && value instanceof PendingKey) return false;
        after[key.slot] = value;
      }
    }
    return true;
  }

  dependOn(dependency: Dependency): void {
    this.dependencies ??= [];
    this.dependencies.push(dependency);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return { kind: this.kind, entity: this.entity, changes: this.changes, reason: this.reason };
  }
}

/** What an update sets, and once it is sent, the `onUpdate` columns that the database has computed for it. */
function updatedBy({ attributes, generated, mapper, before, after }: Write): readonly ColumnAttribute[] {
  if (!generated) return attributes;
  const wasComputed = ({ column, slot }: ColumnAttribute): boolean =>
    column.onUpdate?.source === 'sql' && after[slot] !== before[slot];
  return [...new Set([...attributes, ...mapper.columns.filter(wasComputed)])];
}

function named(
  attributes: readonly ColumnAttribute[],
  read: (attribute: ColumnAttribute) => unknown,
): Record<string, unknown> {
  const entries = attributes.map((attribute) => [attribute.key, read(attribute)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/**
 * A planned value for the program, which may edit or keep it. While an edit can still be in the write it is the object's
 * own, watched. Otherwise it is a copy, unless that of a custom type would not do.
 */
function exposed({ state, fixed }: Write, attribute: ColumnAttribute, value: unknown): unknown {
  if (attribute.mutableSlot < 0 || typeof value !== 'object' || value instanceof PendingKey) return value;
  const current = state.values[attribute.slot];
  const own = fixed
    ? value === current && state.mapper.customColumns.includes(attribute)
    : attribute.type.equals(value, current);
  return own ? handOut(state, attribute, current) : attribute.type.copy(value);
}

export class Insert extends Write {
  constructor(state: InstanceState, row: unknown[]) {
    super();
    this.kind = 'insert';
    this.state = state;
    this.mapper = state.mapper;
    this.after = row;
    this.baselines = baselinesFor(state, row);
    this.generated = false;
    this.fixed = false;
  }
}

/** An update or a delete. */
export class Change extends Write {
  constructor(
    kind: 'update' | 'delete',
    state: InstanceState,
    why: Cause,
    before: readonly unknown[],
    after: readonly unknown[],
    attributes: readonly ColumnAttribute[] = NONE,
    others?: Write['others'],
  ) {
    super();
    this.kind = kind;
    this.state = state;
    this.mapper = state.mapper;
    this.after = after;
    this.before = before;
    this.baselines = kind === 'update' ? baselinesFor(state, after) : undefined;
    this.why = why;
    this.attributes = attributes;
    this.others = others;
    this.fixed = false;
  }
}

/** A planned value, with a generated key in place of its placeholder once there is one. */
export function resolved(value: unknown, attribute: Pick<ColumnAttribute, 'type'>): unknown {
  if (typeof value !== 'object' || !(value instanceof PendingKey)) return value;
  const key = value.value;
  return key === undefined ? value : coerceKey(attribute, key);
}
