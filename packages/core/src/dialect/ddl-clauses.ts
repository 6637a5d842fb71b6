import type { Deferrable } from '../model/column.js';
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  IndexTerm,
  KeyDescription,
  TableDescription,
} from '../reflection/description.js';
import type { ObjectHead } from '../reflection/object-text.js';
import type { Compiler } from './compiler.js';

/** What not every database can declare. Each is named as its refusal names it. */
export type SchemaFeature =
  | 'comments'
  | 'index methods'
  | 'operator classes'
  | 'index prefixes'
  | 'options on the columns of a key'
  | 'a collation in an index'
  | 'the place of nulls in an index'
  | 'index parameters'
  | 'included columns'
  | 'nulls not distinct'
  | 'deferrable keys'
  | 'deferrable foreign keys'
  | 'match full'
  | 'onDeleteColumns'
  | 'unvalidated foreign keys'
  | 'a start or an increment of numbering';

/** The parts that are there, with spaces between. */
export const joinClauses = (...parts: readonly (string | false | undefined)[]): string =>
  parts.filter(Boolean).join(' ');

/** The clauses that `createAll` and migrations share, written from descriptions. A dialect overrides what differs. */
export abstract class DdlClauses {
  /** Writes expressions as DDL needs them: values as literals, and columns unqualified. */
  readonly compiler: Compiler;
  protected readonly features: readonly SchemaFeature[] = [];

  constructor(compiler: Compiler) {
    this.compiler = compiler;
  }

  has(feature: SchemaFeature): boolean {
    return this.features.includes(feature);
  }

  /** A clause that is wanted if `text` is given, and is then refused unless the dialect has its feature. */
  protected clause(feature: SchemaFeature, text: string | false | undefined): string | undefined {
    if (text && !this.has(feature)) this.compiler.refuse(feature, 'Leave that option out.');
    return text || undefined;
  }

  /** Quoted names, in parentheses. */
  nameList(names: readonly string[]): string {
    return `(${names.map((name) => this.compiler.identifier(name)).join(', ')})`;
  }

  collateClause(name: string): string {
    return `collate ${this.compiler.identifier(name)}`;
  }

  /** What ends a column's definition, if anything does. */
  columnTail(_column: ColumnDescription): string | undefined {
    return undefined;
  }

  /** What follows the columns of a `create table`, if anything does. */
  tableTail({ options }: Pick<TableDescription, 'options' | 'comment'>): string | undefined {
    return options;
  }

  /** What must run just before a table is created. */
  beforeTable(_table: TableDescription): string[] {
    return [];
  }

  /** What completes a table once it and its indexes are created. */
  afterTable(_table: TableDescription): string[] {
    return [];
  }

  /** A primary key or a unique constraint, without its name. */
  keyClause({ kind, columns, nullsNotDistinct, include, deferrable, termOptions, extra }: KeyDescription): string {
    const term = (column: string, i: number): string =>
      this.termClauses(this.compiler.identifier(column), {
        column,
        ...termOptions?.[i],
        descending: termOptions?.[i]?.descending === true,
      });
    return joinClauses(
      kind === 'unique' ? 'unique' : 'primary key',
      this.clause('nulls not distinct', nullsNotDistinct && 'nulls not distinct'),
      this.clause('options on the columns of a key', termOptions && `(${columns.map(term).join(', ')})`) ??
        this.nameList(columns),
      this.#include(include),
      this.clause('deferrable keys', deferrableClause(deferrable)),
      extra,
    );
  }

  /** What follows the target of a foreign key. `stated` says which actions to write even if they are `no action`. */
  referenceClauses(key: ForeignKeyDescription, stated: { onDelete?: unknown; onUpdate?: unknown } = {}): string {
    const { onDelete, onUpdate, onDeleteColumns, match, deferrable, validate } = key;
    return joinClauses(
      this.clause(
        'match full',
        match === 'full' && key.columns.length > (this.has('match full') ? 0 : 1) && 'match full',
      ),
      (onDelete !== 'no action' || stated.onDelete !== undefined) && `on delete ${onDelete}`,
      this.clause('onDeleteColumns', onDeleteColumns && this.nameList(onDeleteColumns)),
      (onUpdate !== 'no action' || stated.onUpdate !== undefined) && `on update ${onUpdate}`,
      this.clause('deferrable foreign keys', deferrableClause(deferrable)),
      // A database that cannot skip the check makes it, which is only stricter.
      validate === false && this.has('unvalidated foreign keys') && 'not valid',
    );
  }

  /** One term of an index, given as the SQL of its column or expression. */
  termClauses(sql: string, { prefix, collation, operatorClass, descending, nulls }: IndexTerm): string {
    return joinClauses(
      sql + (this.clause('index prefixes', prefix !== undefined && `(${prefix})`) ?? ''),
      this.clause('a collation in an index', collation && this.collateClause(collation)),
      this.clause('operator classes', operatorClass),
      descending && 'desc',
      this.clause('the place of nulls in an index', nulls && `nulls ${nulls}`),
    );
  }

  /** A `create index`, given its `name on table` and its terms as SQL. */
  indexStatement(target: string, terms: readonly string[], index: IndexDescription): string {
    const { literal } = this.compiler.dialect.syntax;
    const parameters = Object.entries(index.with ?? {}).map(([name, value]) => `${name} = ${literal(value)}`);
    return joinClauses(
      `create ${index.unique ? 'unique ' : ''}index ${target}`,
      this.clause('index methods', index.using && `using ${index.using}`),
      `(${terms.join(', ')})`,
      this.#include(index.include),
      this.clause('nulls not distinct', index.nullsNotDistinct && 'nulls not distinct'),
      this.clause('index parameters', parameters.length > 0 && `with (${parameters.join(', ')})`),
      index.where && `where ${index.where}`,
    );
  }

  /** The statements that create an SQL object, given its own. */
  createObject(statements: readonly string[], _head: ObjectHead | undefined): string[] {
    return [...statements];
  }

  /** The statements that turn one form of an SQL object into another in place, where the dialect can work them out. */
  alterObject(_from: readonly string[], _to: readonly string[]): string[] | undefined {
    return undefined;
  }

  /** The statements that drop what a `create` or an `add constraint` made. */
  dropObject({ kind, text, table }: ObjectHead): string[] {
    return [kind === 'constraint' ? `alter table ${table!.text} drop constraint ${text}` : `drop ${kind} ${text}`];
  }

  #include(columns: readonly string[] | undefined): string | undefined {
    return this.clause('included columns', columns?.length ? `include ${this.nameList(columns)}` : undefined);
  }
}

function deferrableClause(deferrable: Deferrable | undefined): string | undefined {
  return deferrable ? `deferrable initially ${deferrable}` : undefined;
}
