import { InvalidValueError } from '@athanor/core';
import { describeValue, isPlainObject } from '@athanor/core/internal';
import type { InputIssue } from '../contracts/input.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import type { Mapper } from '../model/mapper.js';
import { type AllowedField, type AllowList, columnsSetBy, missingFields } from './allow-list.js';
import { fromJsonForm } from './json-forms.js';

/** An input with its own shape, and checked values. A composite key is an array. */
export type ParsedInput = Record<string, unknown>;
export type InputPath = InputIssue['path'];

const MAX_VALUES = 100_000;
const MAX_CHARACTERS = 16_000_000;
const MAX_DEPTH = 64;
export const MAX_RELATED = 10_000;
const MAX_ISSUES = 100;
const MAX_KEY_SHOWN = 100;

/** What is too much about an input, if anything. It stops at the limit, so a circular input ends too. */
function excessOf(input: unknown): string | undefined {
  let values = 0;
  let characters = 0;
  const measure = (value: unknown, depth: number): string | undefined => {
    if (++values > MAX_VALUES) return `has more than ${MAX_VALUES} values`;
    if (typeof value === 'string' || value instanceof Uint8Array) characters += value.length;
    if (characters > MAX_CHARACTERS) return `has more than ${MAX_CHARACTERS} characters`;
    if (!Array.isArray(value) && !isPlainObject(value)) return undefined;
    if (depth >= MAX_DEPTH) return `nests more than ${MAX_DEPTH} levels deep`;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (typeof key === 'string') characters += key.length;
      const excess = measure(Reflect.get(value, key), depth + 1);
      if (excess) return excess;
    }
    return undefined;
  };
  return measure(input, 0);
}

/** The issues of one input. Past a number that no one would read, it drops them. */
export class Issues {
  readonly all: InputIssue[] = [];

  add(path: InputPath, message: string): undefined {
    if (this.all.length < MAX_ISSUES) this.all.push({ message, path });
  }

  addMissing(list: AllowList, given: object, path: InputPath): void {
    for (const key of missingFields(list, given)) this.add([...path, key], `${key} is required.`);
  }
}

/** Whether the input of a member says which one it is. */
export function hasKey({ identifiers }: AllowList, given: object): boolean {
  return identifiers.every(({ key }) => Object.hasOwn(given, key) && Reflect.get(given, key) !== undefined);
}

class Parser {
  readonly issues = new Issues();

  object(list: AllowList, given: unknown, path: InputPath, isNew: (given: object) => boolean): ParsedInput | undefined {
    if (!isPlainObject(given))
      return this.issues.add(path, `Expected an object, but was given ${describeValue(given)}.`);
    const parsed: ParsedInput = {};
    for (const [key, value] of Object.entries(given)) {
      if (value === undefined) continue;
      const field = list.fields.get(key);
      const part = [...list.identifiers, ...list.inherited].find((attribute) => attribute.key === key);
      if (field) parsed[key] = this.#field(field, value, [...path, key]);
      else if (part && hasKey(list, given)) parsed[key] = this.#column(part, value, [...path, key]);
      else this.issues.add([...path, key.slice(0, MAX_KEY_SHOWN)], 'This key is not allowed.');
    }
    if (isNew(given)) this.issues.addMissing(list, given, path);
    return parsed;
  }

  #field({ attribute, nested }: AllowedField, value: unknown, path: InputPath): unknown {
    if (attribute.kind === 'column') return this.#column(attribute, value, path);
    const target = (item: unknown, at: InputPath): unknown =>
      nested ? this.object(nested, item, at, (given) => !hasKey(nested, given)) : this.#key(attribute.target, item, at);
    if (!attribute.many) return value === null ? this.#absent(attribute, path) : target(value, path);
    if (!Array.isArray(value))
      return this.issues.add(path, `${attribute.key} takes an array, but was given ${describeValue(value)}.`);
    if (value.length > MAX_RELATED)
      return this.issues.add(path, `${attribute.key} takes at most ${MAX_RELATED} items.`);
    return Array.from(value, (item, index) => target(item, [...path, index]));
  }

  #absent(attribute: ColumnAttribute | RelationshipAttribute, path: InputPath): null | undefined {
    return acceptsNull(attribute) ? null : this.issues.add(path, `${attribute.key} cannot be null.`);
  }

  #column(attribute: ColumnAttribute, value: unknown, path: InputPath): unknown {
    if (value === null) return this.#absent(attribute, path);
    try {
      return fromJsonForm(attribute.type, value, attribute.key);
    } catch (error) {
      if (!(error instanceof InvalidValueError)) throw error;
      return this.issues.add(path, error.message);
    }
  }

  #key({ primaryKey }: Mapper, value: unknown, path: InputPath): unknown {
    if (primaryKey.length === 1) return this.#column(primaryKey[0]!, value, path);
    const names = primaryKey.map(({ key }) => key);
    const isByName = isPlainObject(value) && Object.keys(value).length === names.length;
    const parts: unknown = isByName ? names.map((name) => value[name]) : value;
    if (!Array.isArray(parts) || parts.length !== names.length)
      return this.issues.add(path, `Expected a key: [${names.join(', ')}], or an object with just those.`);
    return primaryKey.map((part, index) => this.#column(part, parts[index], [...path, isByName ? part.key : index]));
  }
}

export function acceptsNull(attribute: ColumnAttribute | RelationshipAttribute): boolean {
  const columns = columnsSetBy(attribute);
  return columns.length === 0 || columns.some(({ nullable }) => nullable);
}

/** Checks all about an input that needs no database. The value counts only if there are no issues. */
export function parseInput(list: AllowList, input: unknown, partial: boolean): { value: ParsedInput; issues: Issues } {
  const parser = new Parser();
  const excess = excessOf(input);
  const value = excess ? parser.issues.add([], `The input ${excess}.`) : parser.object(list, input, [], () => !partial);
  return { value: value ?? {}, issues: parser.issues };
}
