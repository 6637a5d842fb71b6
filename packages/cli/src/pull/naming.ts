import pluralize from 'pluralize';

/** Keys that an entity refuses, or that every object has. */
const RESERVED_KEYS = ['then', 'toJSON', ...Object.getOwnPropertyNames(Object.prototype)];

/** What a generated file imports, the words of the language, and the globals that a class should not hide. */
const RESERVED_EXPORTS = `array bigint bit blob boolean citext inet interval now setOf sqlObject tsvector vector year
  customType date decimal double entity enumOf integer json manyToMany
  manyToOne oneToMany oneToOne sql table text time timestamp untyped uuid varchar arguments await break case catch
  class const continue debugger default delete do else enum eval export exports extends false finally for function if
  implements import in instanceof interface let module new null package private protected public require return static
  super switch then this throw true try typeof undefined var void while with yield c Array BigInt Boolean Date Error
  Function Infinity JSON Map Math NaN Number Object Promise Reflect Set String Symbol Uint8Array`.split(/\s+/);

/** The words of a name in any style. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.toLowerCase().match(/(?:(?!_)\p{ID_Continue})+/gu) ?? [];
}

const capital = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());
const identifier = (text: string): string => (/^\p{ID_Start}/u.test(text) ? text : `_${text}`);

export const camelCase = (words: readonly string[], fallback: string): string =>
  identifier(words.map((word, i) => (i > 0 ? capital(word) : word)).join('') || fallback);

export const pascalCase = (words: readonly string[]): string => identifier(words.map(capital).join('') || 'Unnamed');

function inflect(words: readonly string[], change: (word: string) => string): string[] {
  return words.map((word, i) =>
    i === words.length - 1 && /^[a-z]{3,}$/.test(word) && !/data$/.test(word) ? change(word) : word,
  );
}

export const singular = (words: readonly string[]): string[] => inflect(words, pluralize.singular);
export const plural = (words: readonly string[]): string[] => inflect(words, pluralize.plural);

/** Gives out names that differ from each other. */
export class Names {
  readonly #taken: Set<string>;

  constructor(of: 'keys' | 'exports' | 'objects') {
    this.#taken = new Set({ keys: RESERVED_KEYS, exports: RESERVED_EXPORTS, objects: [] }[of]);
  }

  /** The first of the wishes that is free, or else the last with a number. */
  take(...wishes: [string, ...string[]]): string {
    let name = wishes.find((wish) => !this.#taken.has(wish));
    for (let n = 2; name === undefined; n++)
      if (!this.#taken.has(`${wishes.at(-1)}${n}`)) name = `${wishes.at(-1)}${n}`;
    this.#taken.add(name);
    return name;
  }
}
