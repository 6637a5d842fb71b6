import { markAsOurs } from '@athanor/events/internal';
import { SchemaError } from '../errors.js';
import { checkChoices } from '../types/column-type.js';
import { isStorable } from '../types/strings.js';
import { checkName } from './names.js';

/** One statement, or several. */
type Statements = string | readonly string[];

/** Options of `sqlObject`. */
export interface SqlObjectOptions {
  /** What removes it. By default that follows from its first statement, as `drop view v` does from `create view v`. */
  readonly drop?: Statements | undefined;
  /** What turns an earlier form of it into this one. By default it is dropped and created, unless it is `create or replace`. */
  readonly replace?: Statements | undefined;
  /** Objects that must come first, besides those that its SQL mentions. */
  readonly after?: readonly SqlObject[] | undefined;
  /** The only dialect that has it. The others pass it over. */
  readonly dialect?: string | undefined;
}

function statementsIn(given: Statements, subject: string): readonly string[] {
  const statements = [given].flat();
  const isStatement = (text: unknown): boolean => typeof text === 'string' && text.trim() !== '' && isStorable(text);
  if (statements.length > 0 && statements.every(isStatement)) return statements.map((text) => text.trim());
  throw new SchemaError(`${subject} must be the text of a statement, or an array of them.`);
}

/** A named piece of SQL that makes something other than a table: a view, a function, a trigger, an extension… */
export class SqlObject {
  static {
    markAsOurs(SqlObject.prototype);
  }

  /** What migrations know it by. */
  readonly name: string;
  readonly create: readonly string[];
  readonly drop: readonly string[] | undefined;
  readonly replace: readonly string[] | undefined;
  readonly after: readonly SqlObject[];
  readonly dialect: string | undefined;

  constructor(name: string, create: Statements, options: SqlObjectOptions = {}) {
    this.name = checkName(name, 'An SQL object');
    checkChoices(`The SQL object ${name}`, options, { drop: 'any', replace: 'any', after: 'any', dialect: 'any' });
    const { drop, replace, after = [], dialect } = options;
    if (!Array.isArray(after) || !after.every((other) => other instanceof SqlObject))
      throw new SchemaError(`The after of ${name} must be an array of other SQL objects.`);
    this.create = statementsIn(create, `The SQL of ${name}`);
    this.drop = drop === undefined ? undefined : statementsIn(drop, `The drop of ${name}`);
    this.replace = replace === undefined ? undefined : statementsIn(replace, `The replace of ${name}`);
    this.after = after;
    this.dialect = dialect;
  }
}

/** Declares a named piece of SQL, which `createAll` and migrations order, create, replace and drop. It is sent as it is. */
export function sqlObject(name: string, create: string | readonly string[], options?: SqlObjectOptions): SqlObject {
  return new SqlObject(name, create, options);
}
