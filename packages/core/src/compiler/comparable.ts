import { StatementError } from '../errors.js';
import { projectionOf } from '../model/build.js';
import type { ExpressionNode, Node, StatementNode } from '../model/nodes.js';
import { subjectOf } from '../model/operand.js';
import { walk } from '../model/traverse.js';
import type { ColumnType } from '../types/column-type.js';

type Use = 'equality' | 'order';

const holdsKey = (columns: readonly ExpressionNode[]): boolean =>
  columns.some((node) => node.kind === 'column' && node.column?.primaryKey === true);

/** The values that a node has the database tell apart or put in order. Beside a key, rows are distinct anyway. */
function comparedBy(node: Node): readonly [Use, readonly ExpressionNode[]] | undefined {
  switch (node.kind) {
    case 'comparison':
      return [/^[<>]=?$/.test(node.operator) ? 'order' : 'equality', [node.left, node.right]];
    case 'in':
      return ['equality', [node.operand, ...(node.source.kind === 'list' ? [] : projectionOf(node.source).columns)]];
    case 'like':
      return ['order', [node.operand]];
    case 'ordering':
      return ['order', [node.expression]];
    case 'call':
      if (node.name === 'min' || node.name === 'max') return ['order', node.args];
      return ['equality', [...(node.distinct ? node.args : []), ...(node.over?.partitionBy ?? [])]];
    case 'select': {
      if (node.distinctOn && !holdsKey(node.distinctOn)) return ['equality', [...node.distinctOn, ...node.groupBy]];
      const keys = node.groupBy.length > 0 || !node.distinct ? node.groupBy : projectionOf(node).columns;
      return holdsKey(keys) ? undefined : ['equality', keys];
    }
    case 'compound': {
      const { columns } = projectionOf(node);
      return node.operator === 'union all' || holdsKey(columns) ? undefined : ['equality', columns];
    }
    case 'insert':
      return ['equality', node.conflict?.target.map((column) => column.node) ?? []];
    default:
      return undefined;
  }
}

/** The name of the custom type that refuses a use: a type itself, one that it is stored as, or that of its items. */
function refusing({ details: { custom, element } }: ColumnType, use: Use): string | undefined {
  if (!custom) return element && refusing(element, use);
  const allows = custom.comparable === undefined || custom.comparable === true || custom.comparable === use;
  return allows ? refusing(custom.base, use) : custom.name;
}

/** Throws if a statement compares or sorts values whose stored form says nothing of that, as when they are encrypted. */
export function checkComparisons(statement: StatementNode): void {
  walk(statement, (node) => {
    const [use, values] = comparedBy(node) ?? ['equality', []];
    for (const value of values.flatMap((item) => (item.kind === 'tuple' ? item.items : [item]))) {
      const name = refusing(value.type, use);
      if (name === undefined) continue;
      throw new StatementError(
        `${subjectOf(value)} is of the ${name} type, which the database cannot ${use === 'order' ? 'sort or match' : 'compare'}. ` +
          'Do that in the program, or by another column, such as a hash.',
        'NOT_COMPARABLE',
      );
    }
  });
}
