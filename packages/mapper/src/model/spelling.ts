import { storedType } from '@athanor/core';
import type { ColumnAttribute } from './attributes.js';
import { type IdentityKey, keyFrom, keyIn } from './identity-key.js';

// A collation may find two texts equal that differ in case, accents or trailing spaces. Only the database knows whether
// it does, so what is here only tells when that is worth asking.

type Typed = Pick<ColumnAttribute, 'type'>;

/** Letters that are no other letter with an accent, and that collations still take for others. */
const LIKE_LETTERS: Readonly<Record<string, string>> = { ø: 'o', đ: 'd', ð: 'd', ł: 'l', ħ: 'h', æ: 'ae', œ: 'oe' };

/** Whether a key has text in it, which the database may find equal to another spelling. */
export function canBeRespelt(columns: readonly Typed[]): boolean {
  return columns.some(({ type }) => /^(text|varchar)$/.test(storedType(type).family));
}

/** Equal for texts that a usual collation might find equal. */
export function foldText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trimEnd().toLowerCase();
  const bare = text.normalize('NFKD').replace(/[\p{M}\p{Cf}]/gu, '');
  return bare
    .toUpperCase()
    .toLowerCase()
    .replace(/[øđðłħæœ]/g, (letter) => LIKE_LETTERS[letter]!)
    .trimEnd();
}

/** As `keyIn`, but equal for all spellings of a key. */
export function foldedKeyIn(
  attributes: readonly Pick<ColumnAttribute, 'type' | 'slot'>[],
  values: readonly unknown[],
): IdentityKey | undefined {
  if (attributes.every(({ slot }) => typeof values[slot] !== 'string')) return keyIn(attributes, values);
  return keyFrom(attributes, ({ slot }) => (typeof values[slot] === 'string' ? foldText(values[slot]) : values[slot]));
}
