import { globOf, lowerCase } from '../functions.js';

/** No letter beyond this has a case. */
const LAST_CASED = 0x1e943;

let capitals: Map<string, string> | undefined;

/** For each small letter, all the others that are lowered to it. */
function capitalsByLetter(): Map<string, string> {
  const found = new Map<string, string>();
  for (let point = 0; point <= LAST_CASED; point++) {
    const letter = String.fromCodePoint(point);
    const small = letter.toLowerCase() === letter ? letter : lowerCase(letter);
    if (small !== letter) found.set(small, (found.get(small) ?? '') + letter);
  }
  return found;
}

/** A `like` pattern as a `glob` that takes each letter in any case, so that the text need not be lowered. */
export function anyCaseGlobOf(pattern: string): string {
  capitals ??= capitalsByLetter();
  const others = capitals;
  return globOf(lowerCase(pattern)).replace(/./gsu, (letter) =>
    others.has(letter) ? `[${letter}${others.get(letter)}]` : letter,
  );
}
