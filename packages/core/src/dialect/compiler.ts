import { StatementError, UnsupportedFeatureError } from '../errors.js';
import { checkName, shortenName } from '../model/names.js';
import type { ExpressionNode, ListNode, Node, ParamNode, PlaceholderNode } from '../model/nodes.js';
import { isNeverNull } from '../model/nullability.js';
import type { Table } from '../model/table.js';
import { physicalName, type TableName, type TableTranslation } from '../model/translation.js';
import type { ColumnType, TypeFamily } from '../types/column-type.js';
import { storedType } from '../types/composite.js';
import { encoderOf } from './codecs.js';
import type { Capability, Dialect } from './dialect.js';
import { Scope } from './scope.js';
import type { BoundNode, Shape } from './shape.js';
import { listSlot, producedSlot, type Slot, valueSlot } from './slots.js';

/**
 * Gives a node's SQL. `next` gives what the rules after this one would, for this node or another of its kind.
 * The result is cached by shape, so it must not depend on the value of a param or a list.
 */
export type CompileRule<N extends Node> = (node: N, compiler: Compiler, next: (node?: N) => string) => string;

/** Rules by the kind of node. */
export type CompileRules = { readonly [Kind in Node['kind']]?: CompileRule<Extract<Node, { readonly kind: Kind }>> };

/** Writes the SQL of a list whose length shows in the text. `bind` adds a parameter and returns its marker. */
export type ListExpansion = (items: readonly unknown[], bind: (value: unknown) => string) => string;

/** Surrounds a slot's number in SQL text until the statement is whole. No name and no raw text can hold it. */
export const SLOT_MARK = '\0';

const SELF_DELIMITING: ReadonlySet<string> = new Set([
  'column',
  'param',
  'placeholder',
  'call',
  'case',
  'cast',
  'tuple',
  'subquery',
  'excluded',
  'identifier',
  'table',
]);

/** Turns the nodes of one statement into text. Pieces may be used in any order, and more than once. */
export class Compiler {
  readonly dialect: Dialect;
  readonly translation: TableTranslation | undefined;
  /** True in DDL, where values are written as literals and columns are not qualified. */
  readonly inline: boolean;
  readonly scope: Scope = new Scope();
  readonly slots: { readonly slot: Slot; readonly family: TypeFamily; readonly expand?: ListExpansion }[] = [];
  /** The statement itself, whose columns are read by position and so need no names. */
  root: Node | undefined;
  readonly #rules: readonly CompileRules[];
  readonly #shape: Shape | undefined;
  /** PostgreSQL takes two expressions as one, in a group by, only if they share their parameters. */
  readonly #markers = new Map<BoundNode, Map<unknown, string>>();

  constructor(
    dialect: Dialect,
    rules: readonly CompileRules[],
    translation: TableTranslation | undefined,
    shape?: Shape,
  ) {
    this.dialect = dialect;
    this.translation = translation;
    this.inline = shape === undefined;
    this.#rules = rules;
    this.#shape = shape;
  }

  /** The SQL of any node. */
  render(node: Node): string {
    return this.#apply(node, 0);
  }

  /** The SQL of a node, in parentheses where an operator beside it could bind more tightly. */
  operand(node: Node): string {
    const sql = this.render(node);
    return SELF_DELIMITING.has(node.kind) || /^[\w.]+$/.test(sql) ? sql : `(${sql})`;
  }

  /** Like `operand`, for what is compared with a column or assigned to one, which then gives a parameter its type. */
  besideColumn(node: ExpressionNode): string {
    return node.kind === 'param' || node.kind === 'placeholder' ? this.value(node, true) : this.operand(node);
  }

  /** The SQL of several nodes, with commas between. */
  list(nodes: readonly Node[]): string {
    return nodes.map((node) => this.render(node)).join(', ');
  }

  /** A quoted name. */
  identifier(name: string): string {
    const limit = this.dialect.limits.identifierBytes;
    if (limit !== undefined && Buffer.byteLength(name) > limit) {
      throw new StatementError(
        `The name "${name}" is longer than the ${limit} bytes that ${this.dialect.name} keeps. Shorten it.`,
        'NAME_TOO_LONG',
      );
    }
    return this.dialect.syntax.quote(checkName(name, 'An identifier'));
  }

  /** A quoted name that only this statement uses, and which is shortened where it must be. */
  alias(name: string): string {
    return this.identifier(shortenName(name));
  }

  /** Where a table is, after translation. */
  locate(table: Table): TableName {
    return physicalName(table, this.translation);
  }

  /** A quoted name with its schema. */
  qualified({ schema, name }: TableName): string {
    return schema === undefined ? this.identifier(name) : `${this.identifier(schema)}.${this.identifier(name)}`;
  }

  /** A parameter, with whatever the dialect adds to type it. */
  value(node: ParamNode | PlaceholderNode, beside: boolean): string {
    const marker = this.#once(node, undefined, () => this.bind(node));
    return this.dialect.syntax.typedParameter?.(marker, node.type, beside, this) ?? marker;
  }

  /** A bare parameter. `map` changes the encoded value on each run. */
  bind(node: ParamNode | PlaceholderNode, map?: (encoded: never) => unknown): string {
    const encode = encoderOf(this.dialect, node.type);
    const produce = node.kind === 'param' ? node.produce : undefined;
    const slot = produce
      ? producedSlot(produce, encode, map)
      : valueSlot(this.inline ? 0 : this.#positionOf(node), encode, map);
    return this.inline ? this.dialect.syntax.literal(slot([node], undefined)) : this.#add(slot, [node.type]);
  }

  /** A whole list as one parameter, which `pack` makes from the encoded items on each run. `types` are those that it keeps. */
  bindList(node: ListNode, pack: (items: never[]) => unknown, types = node.types): string {
    return this.#once(node, pack, () => this.#add(listSlot(this.#positionOf(node), this.#encoders(node), pack), types));
  }

  /** A list with a parameter for each value, whose text `expand` writes on each run. */
  expandList(node: ListNode, expand: ListExpansion): string {
    if (!this.inline)
      return this.#once(node, expand, () =>
        this.#add(listSlot(this.#positionOf(node), this.#encoders(node), undefined), node.types, expand),
      );
    return expand(
      listSlot(0, this.#encoders(node), undefined)([node], undefined) as unknown[],
      this.dialect.syntax.literal,
    );
  }

  /** Whether a term to sort by is sure to have a value, so that no clause need place NULL and keep an index from use. */
  neverNull(node: ExpressionNode): boolean {
    return !this.inline && isNeverNull(node, (column) => this.scope.isFilled(column));
  }

  /** A compiler with the same rules, for a part that must be written as in DDL. */
  inlined(): Compiler {
    return new Compiler(this.dialect, this.#rules, this.translation);
  }

  /** Refuses a feature unless the dialect has the capability. */
  require(capability: Capability, feature: string, mend: string): void {
    if (!this.dialect.capabilities[capability]) this.refuse(feature, mend);
  }

  /** Refuses a feature by name. */
  refuse(feature: string, mend: string): never {
    throw new UnsupportedFeatureError(this.dialect.name, feature, mend);
  }

  #apply(node: Node, from: number): string {
    for (let i = from; i < this.#rules.length; i++) {
      const rule = this.#rules[i]?.[node.kind] as CompileRule<Node> | undefined;
      if (rule) return rule(node, this, (other = node) => this.#apply(other, i + 1));
    }
    return this.refuse(`"${node.kind}" nodes`, 'Install a plugin that adds a rule for them to compileRules.');
  }

  /** The marker that a node already has for one way of sending it, or else a new one. */
  #once(node: BoundNode, way: unknown, add: () => string): string {
    const markers = this.#markers.get(node) ?? new Map<unknown, string>();
    const marker = markers.get(way) ?? add();
    this.#markers.set(node, markers.set(way, marker));
    return marker;
  }

  #encoders({ types }: ListNode): (((value: unknown) => unknown) | undefined)[] {
    return types.map((type) => encoderOf(this.dialect, type));
  }

  #positionOf(node: BoundNode): number {
    const position = this.#shape?.positionOf(node) ?? -1;
    if (position >= 0) return position;
    throw new StatementError(
      "A compile rule bound a value that is not in the statement. Keep values in the node's own param nodes.",
    );
  }

  #add(slot: Slot, types: readonly ColumnType[], expand?: ListExpansion): string {
    const families = types.map((type) => storedType(storedType(type).details.element ?? type).family);
    // Of several, text is the one that a parameter of another type would change.
    const family = families.includes('text') ? 'text' : (families[0] as TypeFamily);
    return `${SLOT_MARK}${this.slots.push({ slot, family, ...(expand && { expand }) }) - 1}${SLOT_MARK}`;
  }
}
