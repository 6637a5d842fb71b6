import type { ColumnAttribute } from '@athanor/mapper';
import { coerceKey, type InstanceState } from '@athanor/mapper/internal';
import { FlushError } from '../../base/errors.js';
import { keyLabel } from '../deletes/cascade.js';
import type { Clearing } from '../draft/draft.js';
import { PendingKey } from '../draft/write.js';
import type { PlannedKeys } from './planned-keys.js';

/** Whether two planned values are one, though either may be a key that is yet to be generated. */
export function agree(attribute: Pick<ColumnAttribute, 'type'>, a: unknown, b: unknown): boolean {
  if (a instanceof PendingKey && b instanceof PendingKey) return a.state === b.state && a.attribute === b.attribute;
  if (a instanceof PendingKey || b instanceof PendingKey) return false;
  return attribute.type.equals(coerceKey(attribute, a), coerceKey(attribute, b));
}

/** Why a planned row would not refer to the objects that its references hold, if it would not. */
export function keyRefusal(
  state: InstanceState,
  row: readonly unknown[],
  keys: PlannedKeys,
  clearings: readonly Clearing[] | undefined,
): FlushError | undefined {
  for (const { attributes, shared, was, by } of state.extras?.repointed ?? NONE) {
    const namesARow = attributes.every(({ slot }) => row[slot] !== null && row[slot] !== undefined);
    if (namesARow && !agree(shared, was, row[shared.slot]))
      return sharedKeyError(state, keyLabel(by), attributes, shared);
  }
  for (const link of state.mapper.links) {
    const { childKeys, parentKeys } = link;
    const isPlain = link.byPrimaryKey && childKeys.length === 1 && childKeys[0]!.links.length === 1;
    const parent =
      isPlain || clearings?.some((clearing) => clearing.link === link) ? undefined : keys.savedParent(state, link);
    if (!parent) continue;
    for (const [index, key] of childKeys.entries()) {
      const wanted = keys.planned(parent, parentKeys[index]!);
      if (lacksKey(parent, parentKeys[index]!, wanted)) return nullKeyError(parent, parentKeys[index]!, keyLabel(link));
      const rival = key.links.find((other) => other !== link);
      if (rival && !keys.keepsSpelling(state, link) && !agree(key, wanted, row[key.slot]))
        return sharedKeyError(state, keyLabel(rival), childKeys, key);
    }
  }
  return undefined;
}

const NONE: readonly never[] = [];

/** Whether an object has no value in a column that others refer to. One that is being emptied takes its children along. */
export function lacksKey(parent: InstanceState, attribute: ColumnAttribute, planned: unknown): boolean {
  if (!attribute.nullable) return false;
  if (planned instanceof PendingKey)
    return !attribute.column.default && !attribute.column.generated && !attribute.column.definition.computed;
  return planned === null && (!parent.hasRow || parent.storedValue(attribute) === null);
}

export function nullKeyError(parent: InstanceState, attribute: ColumnAttribute, where: string): FlushError {
  return new FlushError(
    'NULL_REFERENCED_KEY',
    `${where} cannot refer to ${parent.label}, whose ${attribute.key} is null. Give it one first.`,
  );
}

function sharedKeyError(
  state: InstanceState,
  assigned: string,
  other: readonly ColumnAttribute[],
  shared: ColumnAttribute,
): FlushError {
  const link = shared.links.find(
    ({ childKeys }) => childKeys.length === other.length && childKeys.every((key) => other.includes(key)),
  );
  const name = link ? keyLabel(link) : other.map(({ label }) => label).join(' + ');
  return new FlushError(
    'KEYS_DISAGREE',
    `${assigned} of ${state.label} shares ${shared.key} with ${name}, and the two need different values. Assign objects ` +
      `that agree on it, or to move the row, assign both or set ${shared.key} first.`,
  );
}
