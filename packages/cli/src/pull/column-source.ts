import { type ColumnDescription, type Lexicon, sqlText } from '@athanor/core';
import type { ColumnType } from '@athanor/orm';
import { camelCase, type Names, wordsOf } from './naming.js';
import { commentSource, type Imports, listSource, objectSource, quoted } from './source-text.js';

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

  source({ family, details }: ColumnType): string {
    const imports = this.#imports;
    if (details.custom && details.custom.sqlType === undefined) return imports.call('untyped');
    if (details.custom) return this.#customType(String(details.custom.sqlType), details.custom.base);
    if (details.element) return imports.call('array', this.source(details.element));
    if (details.values)
      return imports.call(
        'enumOf',
        listSource(details.values),
        objectSource({ native: details.nativeName && quoted(details.nativeName) }),
      );
    if (details.storage) return imports.call(family, objectSource({ storage: quoted(details.storage) }));
    return imports.call(family, details.length ?? details.precision, details.scale);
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
    return typeof value === 'string' ? quoted(value) : `${value}${typeof value === 'bigint' ? 'n' : ''}`;
  } catch {
    return imports.sql(fallback);
  }
}
