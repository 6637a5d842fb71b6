import { AthanorError } from '@athanor/events';
import type { RelationshipInfo } from './adapter.js';
import type { KeyedMapSpec } from './spec.js';

type Member = Record<string, unknown>;

/** How a map reads a member's key, and writes it if it may. */
export interface KeyAccess {
  read(member: Member): unknown;
  readonly write: ((member: Member, key: unknown) => void) | undefined;
}

export function keyAccess({ by, assign }: KeyedMapSpec, relationship: RelationshipInfo): KeyAccess {
  const custom = typeof assign === 'function' ? (assign as KeyAccess['write']) : undefined;
  if (typeof by === 'function') {
    if (assign === true) {
      throw new AthanorError(
        'INVALID_MAPPING',
        `${relationship.label} is keyed by a function, so its assign option must be a function (member, key) too.`,
      );
    }
    return { read: by as KeyAccess['read'], write: custom };
  }
  const choose = (write: KeyAccess['write']): KeyAccess['write'] => (assign === false ? undefined : (custom ?? write));
  if (!Array.isArray(by)) {
    const name = relationship.memberKey(by);
    return { read: (member) => member[name], write: choose((member, key) => Reflect.set(member, name, key)) };
  }
  const names = by.map((part) => relationship.memberKey(part));
  return {
    read: (member) => names.map((name) => member[name]),
    write: choose((member, key) => {
      if (!Array.isArray(key) || key.length !== names.length) {
        throw new AthanorError('KEY_MISMATCH', `A key of ${relationship.label} is an array: [${names.join(', ')}].`);
      }
      for (const [index, name] of names.entries()) member[name] = key[index];
    }),
  };
}

const objectIds = new WeakMap<object, number>();
let nextObjectId = 0;

function spell(part: unknown): string {
  if (Array.isArray(part)) return `[${part.map(spell).join()}]`;
  if (part instanceof Date) return `date ${part.getTime()}`;
  if (part instanceof Uint8Array) return `bytes ${part.join(' ')}`;
  if (typeof part === 'string') return JSON.stringify(part);
  if (typeof part !== 'object' || part === null) return `${typeof part} ${String(part)}`;
  if (!objectIds.has(part)) objectIds.set(part, nextObjectId++);
  return `object ${objectIds.get(part)}`;
}

/** A text that is equal for equal keys, or `undefined` for a key that has not been set yet. */
export function fingerprint(key: unknown): string | undefined {
  const unset = Array.isArray(key) ? key.includes(undefined) : key === undefined || key === null;
  return unset ? undefined : spell(key);
}
