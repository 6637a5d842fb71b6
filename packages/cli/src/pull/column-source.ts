import { type ColumnDescription, type Lexicon, sqlText } from '@athanor/core';
import type { ColumnType } from '@athanor/orm';
import { camelCase, type Names, wordsOf } from './naming.js';
import { commentSource, type Imports, listSource, optionsSource, quoted, valueSource } from './source-text.js';

/** Writes types, and declares a custom one for each SQL type that has no built-in one. */
export class TypeWriter {
  readonly declarations: string[] = [];
  readonly #custom = new Map<string, string>();
  readonly #imports: Imports;
  readonly #exports: Names;

  constructor(imports: Imports, exports: Names) {
    this.#imports = imports;
    this.#exports = exports;
  }

  get unknownTypes(): string[] {
    return [...this.#custom.keys()];
  }

  source(type: ColumnType): string {
    const { native, sqlTypes } = type.details;
    const call = native ? this.#imports.dialectCall(native.name, native.args) : this.#builtIn(type);
    // The function of a dialect's own type names its SQL type, unless that is a domain or has more to it.
    const isNamed = native && sqlTypes?.[native.dialect] === native.sqlType;
    return sqlTypes && !isNamed ? `${call}.storedAs(${valueSource(sqlTypes)})` : call;
  }

  #builtIn({ family, details }: ColumnType): string {
    const { custom, element, values, length, fixed, size, bits, unsigned, zone, binary } = details;
    const call = (name: string, args: (string | number | undefined)[], options: object = {}): string =>
      this.#imports.call(name, ...args, optionsSource(options));
    if (custom)
      return custom.sqlType === undefined ? call('untyped', []) : this.#customType(String(custom.sqlType), custom.base);
    if (element) return call('array', [this.source(element)]);
    if (values)
      return call('enumOf', [listSource(values)], {
        native: details.nativeName,
        inline: details.inline,
        check: details.checkName,
      });
    if (family === 'varchar') return call(family, [length], { fixed });
    if (family === 'decimal') return call(family, [details.precision, details.scale]);
    const storage = details.storage ?? details.spelling ?? details.letters;
    return call(family, [], {
      bits,
      unsigned,
      length,
      fixed: fixed || undefined,
      size,
      precision: details.secondDigits,
      zone,
      binary,
      storage,
    });
  }

  #customType(sqlType: string, base: ColumnType): string {
    const known = this.#custom.get(sqlType);
    if (known) return known;
    const name = this.#exports.take(camelCase([...wordsOf(sqlType || 'any').slice(0, 4), 'type'], ''));
    const value = base.family === 'text' ? 'string' : base.family === 'blob' ? 'Uint8Array' : 'unknown';
    const fields = [
      `name: ${quoted(sqlType || 'any')}`,
      `sqlType: ${quoted(sqlType)}`,
      `base: ${this.source(base)}`,
      'encode: (value) => value',
      'decode: (stored) => stored',
    ];
    const call = this.#imports.call(
      `customType<${value}, ${value}>`,
      `{\n${fields.map((field) => `  ${field},\n`).join('')}}`,
    );
    const note = commentSource(
      `TODO: unknown type ${sqlType || '(none is declared)'}. Its values pass through as they are, until you convert them here.`,
    );
    this.declarations.push(`${note}\nconst ${name} = ${call};`);
    this.#custom.set(sqlType, name);
    return name;
  }
}

function plainValue(literal: string, { family }: ColumnType): unknown {
  // Another spelling, such as 0x10, would not be seen to agree with the number that it stands for.
  const isPlainNumber = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(literal);
  if (family === 'integer' || family === 'double') return isPlainNumber ? Number(literal) : undefined;
  if (family === 'bigint') return isPlainNumber ? BigInt(literal) : undefined;
  if (family === 'boolean') return literal === '1' || (literal === '0' ? false : undefined);
  return ['text', 'varchar', 'enum', 'decimal', 'date'].includes(family) ? literal : undefined;
}

/** A default as a plain value where its type takes it as it is, and otherwise as SQL. */
export function defaultSource(
  { default: fallback = '' }: ColumnDescription,
  type: ColumnType,
  lexicon: Lexicon,
  imports: Imports,
): string {
  const literal = sqlText.literalOf(fallback, lexicon);
  try {
    const value = type.check(literal === undefined ? undefined : plainValue(literal, type), 'A default');
    // A type may tidy a value, and the database would then get another default.
    return typeof value === 'string' && type.family !== 'decimal' && value !== literal
      ? imports.sql(fallback)
      : valueSource(value);
  } catch {
    return imports.sql(fallback);
  }
}
