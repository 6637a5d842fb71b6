import type { ColumnNode, ExpressionNode, Node } from './nodes.js';

/** Functions that give NULL only when they are given it. */
const STRICT: ReadonlySet<string> = new Set(['lower', 'upper', 'char_length', 'concatenate', 'abs']);
const NEVER_NULL: ReadonlySet<string> = new Set(['count', 'now', 'row_number', 'rank', 'dense_rank', 'ntile']);
/** Raw text that only joins values by such operators, pgvector's distances among them, or casts them. */
const STRICT_TEXT = /^(?:[\s()+*-]|\|\||<[-#=+~%]>|::\s*\w+(?:\(\d+\))?|\b(?:lower|upper|length|abs)(?=\())*$/i;

/** Whether an expression is sure to have a value. `isFilled` says so of a column. */
export function isNeverNull(root: ExpressionNode, isFilled: (column: ColumnNode) => boolean): boolean {
  const test = (node: Node): boolean => {
    switch (node.kind) {
      case 'column':
        return isFilled(node);
      // By itself, a constant to sort by is the position of a column.
      case 'constant':
        return node !== root && node.value !== null;
      case 'param':
        return node.value !== null && node.value !== undefined;
      case 'placeholder':
        return !node.nullable;
      case 'isNull':
      case 'exists':
        return true;
      case 'cast':
      case 'dateTrunc':
      case 'datePart':
      case 'not':
        return test(node.operand);
      case 'arithmetic':
      case 'comparison':
        return test(node.left) && test(node.right);
      case 'case':
        return (
          node.otherwise !== undefined && test(node.otherwise) && node.branches.every(({ result }) => test(result))
        );
      case 'call':
        if (node.name === 'coalesce') return node.args.some(test);
        return NEVER_NULL.has(node.name) || (STRICT.has(node.name) && node.args.every(test));
      case 'raw':
        return node.parts.every((part) => (typeof part === 'string' ? STRICT_TEXT.test(part) : test(part)));
      default:
        return false;
    }
  };
  return test(root);
}

/** The columns that have a value in every row for which a condition is true. */
export function columnsFilledBy(condition: ExpressionNode | undefined): ColumnNode[] {
  const columnsAmong = (...nodes: ExpressionNode[]): ColumnNode[] => nodes.filter((node) => node.kind === 'column');
  switch (condition?.kind) {
    case 'logical':
      return condition.operator === 'and' ? condition.operands.flatMap(columnsFilledBy) : [];
    case 'comparison':
      return condition.operator.startsWith('is') ? [] : columnsAmong(condition.left, condition.right);
    case 'isNull':
      return condition.negated ? columnsAmong(condition.operand) : [];
    case 'in':
      return condition.negated ? [] : columnsAmong(condition.operand);
    case 'like':
      return columnsAmong(condition.operand);
    default:
      return [];
  }
}
