import { type CompileRules, Compiler, SLOT_MARK } from '../dialect/compiler.js';
import type { Dialect } from '../dialect/dialect.js';
import type { BoundNode, Shape } from '../dialect/shape.js';
import type { PlaceholderValues, Slot } from '../dialect/slots.js';
import type { DriverQuery } from '../driver/driver.js';
import { StatementError } from '../errors.js';
import { projectionOf } from '../model/build.js';
import type { CustomNodes, Node, Projection, StatementNode } from '../model/nodes.js';
import { subjectOf } from '../model/operand.js';
import type { TableTranslation } from '../model/translation.js';
import type { ColumnType, TypeFamily } from '../types/column-type.js';
import { storedType } from '../types/composite.js';
import { checkComparisons } from './comparable.js';
import { expressionRules } from './expression-rules.js';
import { queryRules } from './query-rules.js';
import { type ResultColumn, type RowDecoder, rowDecoder } from './row-decoder.js';
import { writeRules } from './write-rules.js';

// A join is written by its select. The type makes a new kind of node without a rule fail to compile.
const standardRules: Required<
  Pick<CompileRules, Exclude<BuiltInKind, 'join' | 'jsonPath' | 'dateTrunc' | 'datePart' | 'dateAdd'>>
> = {
  ...expressionRules,
  ...queryRules,
  ...writeRules,
};
type BuiltInKind = Exclude<Node['kind'], keyof CustomNodes>;

/** All the rules for a dialect, in the order that they are asked. */
export function ruleChain(dialect: Dialect, plugins: readonly CompileRules[]): readonly CompileRules[] {
  return [...plugins, dialect.rules, standardRules];
}

/** The longest text that is worth keeping prepared. */
const MAX_REUSABLE_LENGTH = 50_000;

function resultOf(node: StatementNode): Projection | undefined {
  if (node.kind === 'raw') return undefined;
  return node.kind === 'select' || node.kind === 'compound' ? projectionOf(node) : node.returning;
}

/** The SQL of one shape of statement, and how to get its parameters and read its rows. It holds no value. */
export class CompiledStatement {
  /** Absent for raw SQL, and for array rows. */
  readonly keys: readonly string[] | undefined;
  readonly columns: readonly ResultColumn[];
  /** Absent if the database must describe the result first. */
  readonly decode: RowDecoder | undefined;
  /** Absent if a list shows its length in the text. */
  readonly #sql: string | undefined;
  /** Text at even positions, and slot numbers at odd ones. */
  readonly #pieces: readonly string[];
  readonly #slots: Compiler['slots'];
  /** For each parameter, its slot, or the earlier parameter that it repeats. */
  readonly #order: (Slot | number)[] = [];
  /** Of each parameter, unless a list is expanded. */
  readonly #families: TypeFamily[] = [];
  readonly #marker: (position: number) => string;
  /** Whether a marker can be used twice for one parameter. */
  readonly #numbered: boolean;
  readonly #bigIntegers: boolean;

  constructor(
    node: StatementNode,
    shape: Shape,
    dialect: Dialect,
    rules: readonly CompileRules[],
    translation?: TableTranslation,
  ) {
    checkComparisons(node);
    const compiler = new Compiler(dialect, rules, translation, shape);
    compiler.root = node;
    compiler.scope.open = node.kind === 'raw';
    this.#pieces = compiler.render(node).split(SLOT_MARK);
    this.#slots = compiler.slots;
    this.#marker = dialect.syntax.parameter;
    this.#numbered = this.#marker(1) !== this.#marker(2);
    const sql = this.#number();
    this.#sql = this.#slots.some(({ expand }) => expand) ? undefined : sql;
    if (this.#order.length > dialect.limits.parameters) {
      throw new StatementError(
        `The statement has ${this.#order.length} parameters, and ${dialect.name} takes ${dialect.limits.parameters}. Use in() for a long list, or split it.`,
        'STATEMENT_TOO_LARGE',
      );
    }

    const result = resultOf(node);
    this.keys = result?.keys;
    this.columns = (result?.columns ?? []).map((column, i) => ({
      type: column.type,
      subject: column.kind === 'column' ? subjectOf(column) : `the selected '${result?.keys?.[i] ?? i}'`,
    }));
    const families = (result?.columns ?? []).map(({ type }) => storedType(type).family);
    const described = node.kind === 'raw' || families.includes('unknown');
    this.decode = described ? undefined : rowDecoder(dialect, this.columns);
    this.#bigIntegers = described || (result?.columns ?? []).some(({ type }) => holdsBigIntegers(storedType(type)));
  }

  /** The statement for a driver, with the values of the nodes of this run. */
  bind(bound: readonly BoundNode[], values: PlaceholderValues | undefined): DriverQuery {
    let sql = this.#sql;
    const order = this.#order;
    const params: unknown[] = sql === undefined ? [] : new Array(order.length);
    const families = sql === undefined ? [] : this.#families;
    if (sql === undefined) sql = this.#expand(bound, values, params, families);
    else {
      for (let i = 0; i < order.length; i++) {
        const source = order[i]!;
        params[i] = typeof source === 'number' ? params[source] : source(bound, values);
      }
    }
    return {
      sql,
      params,
      describe: !this.decode,
      bigIntegers: this.#bigIntegers,
      reusable: sql.length <= MAX_REUSABLE_LENGTH,
      families,
    };
  }

  #number(): string {
    const first = new Map<string, number>();
    const texts = this.#pieces.map((piece, i) => {
      if (i % 2 === 0) return piece;
      const earlier = first.get(piece);
      if (earlier === undefined) first.set(piece, this.#order.length);
      else if (this.#numbered) return this.#marker(earlier + 1);
      const { slot, family } = this.#slots[Number(piece)]!;
      this.#families.push(family);
      return this.#marker(this.#order.push(earlier ?? slot));
    });
    return texts.join('');
  }

  #expand(
    bound: readonly BoundNode[],
    values: PlaceholderValues | undefined,
    params: unknown[],
    families: TypeFamily[],
  ): string {
    const read = this.#slots.map(({ slot }) => slot(bound, values));
    const add = (value: unknown): string => this.#marker(params.push(value));
    const written = new Map<string, string>();
    const texts = this.#pieces.map((piece, i) => {
      if (i % 2 === 0) return piece;
      const value = read[Number(piece)];
      const { expand, family } = this.#slots[Number(piece)]!;
      const text = written.get(piece) ?? expand?.(value as unknown[], add) ?? add(value);
      while (families.length < params.length) families.push(family);
      if (this.#numbered) written.set(piece, text);
      return text;
    });
    return texts.join('');
  }
}

function holdsBigIntegers({ family, details }: ColumnType): boolean {
  return family === 'bigint' || (details.precision ?? 0) > 15;
}
