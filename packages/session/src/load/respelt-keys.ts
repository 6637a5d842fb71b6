import { AthanorError } from '@athanor/events';
import type { RelationshipAttribute } from '@athanor/mapper';
import { canBeRespelt, foldedKeyIn, type IdentityKey, keyIn, ownerKeysOf } from '@athanor/mapper/internal';
import type { Places } from '../sql/row-reader.js';
import { respelling } from '../sql/spellings.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import type { TargetGroups } from './target-groups.js';

type Keys = readonly (IdentityKey | undefined)[];

/** Ties a relationship's rows to their owners, where the database has matched keys that are spelt otherwise. */
export class RespeltKeys {
  readonly #unit: UnitOfWork;
  readonly #relationship: RelationshipAttribute;
  /** Where the keys are in a row. */
  readonly #places: Places;
  /** The keys of the targets that a reference has found, in any spelling. */
  readonly #found = new Set<IdentityKey | undefined>();
  /** Whether one of those is spelt as no owner has it. */
  #hasStrangers = false;

  /** Undefined for keys that have only one spelling. */
  static of(unit: UnitOfWork, relationship: RelationshipAttribute, places: Places): RespeltKeys | undefined {
    return canBeRespelt(places) ? new RespeltKeys(unit, relationship, places) : undefined;
  }

  private constructor(unit: UnitOfWork, relationship: RelationshipAttribute, places: Places) {
    this.#unit = unit;
    this.#relationship = relationship;
    this.#places = places;
  }

  /** The keys to file some rows under. A member goes under its owner's spelling, and a reference's target under its own. */
  async keysOf(rows: readonly (readonly unknown[])[], keys: Keys, groups: TargetGroups<unknown>): Promise<Keys> {
    const { role, join } = this.#relationship;
    if (role === 'reference') {
      for (const row of rows) this.#found.add(foldedKeyIn(this.#places, row));
      for (const key of keys) if (groups.expect(key!)) this.#hasStrangers = true;
      return keys;
    }
    const strangers = rows.filter((_, index) => !groups.isExpected(keys[index]));
    if (strangers.length === 0) return keys;
    const values = strangers.map((row) => this.#places.map(({ slot }) => row[slot]));
    return keys.map(await respelling(this.#unit, join.foreignKey.targetColumns, values));
  }

  /** For a reference, maps the key of each owner that is left without a target to that of the row which it refers to. */
  async targetKeys(
    owners: readonly (readonly unknown[])[],
    groups: TargetGroups<unknown>,
    hidden: boolean,
  ): Promise<(key: IdentityKey | undefined) => IdentityKey | undefined> {
    const ownerKeys = ownerKeysOf(this.#relationship);
    // Where criteria hide targets, many have none. Only one whose key resembles a row's is then worth asking about.
    const asksAll = this.#found.size > 0 && (!hidden || this.#hasStrangers);
    const left = owners.filter(
      (values) =>
        groups.get(keyIn(ownerKeys, values)).length === 0 &&
        (asksAll || this.#found.has(foldedKeyIn(ownerKeys, values))),
    );
    const values = left.map((owner) => ownerKeys.map(({ slot }) => owner[slot]));
    return respelling(this.#unit, this.#relationship.join.foreignKey.targetColumns, values);
  }
}

export function inexactKeyError({ label }: RelationshipAttribute): AthanorError {
  return new AthanorError(
    'INEXACT_KEY',
    `${label} found a row whose key the database matches from one side only. ` +
      'Give the foreign key the type and the collation of the key that it refers to.',
  );
}
