import {
  type ColumnDescription,
  type ColumnType,
  type ConstraintDescription,
  formatDecimal,
  isNumeric,
  type Lexicon,
  parseDecimal,
  sqlText,
} from '@athanor/core';
import { labelOf } from './names.js';

/** Equal for two types that hold the same values. */
export function typeKey({ family, key, details }: ColumnType, lexicon: Lexicon): string {
  if (details.element) return `${typeKey(details.element, lexicon)}[]`;
  if (details.custom) return sqlText.expressionKey(String(details.custom.sqlType), lexicon);
  if (details.nativeName) return `enum ${details.nativeName}`;
  return family === 'json' || family === 'timestamp' ? family : key;
}

/** Equal for two defaults that give the same value. */
export function defaultKey({ default: fallback, type }: ColumnDescription, lexicon: Lexicon): string | undefined {
  if (fallback === undefined || sqlText.expressionKey(fallback, lexicon) === '["null"]') return undefined;
  const literal = sqlText.literalOf(fallback, lexicon);
  if (literal === undefined) return sqlText.expressionKey(fallback, lexicon);
  const number = isNumeric(type) || type.family === 'boolean' ? parseDecimal(literal) : undefined;
  return `=${number ? formatDecimal(number, 0) : literal}`;
}

/** Equal for two computed columns that hold the same. */
export function computedKey({ computed }: ColumnDescription, lexicon: Lexicon): string | undefined {
  return computed && `${computed.stored} ${sqlText.expressionKey(computed.sql, lexicon)}`;
}

/** Equal for two constraints or indexes that do the same, whatever their names. A unique index is a unique constraint. */
export function constraintKey(item: ConstraintDescription, lexicon: Lexicon): string {
  const key = (source: string): string => sqlText.expressionKey(source, lexicon);
  switch (item.kind) {
    case 'check': {
      const found = sqlText.enumOfCheck(item.sql, lexicon);
      return JSON.stringify(['check', found ? [found.column.toLowerCase(), found.values.sort()] : key(item.sql)]);
    }
    case 'primaryKey':
      return JSON.stringify([item.kind, item.columns]);
    case 'foreignKey':
      return JSON.stringify([
        item.kind,
        item.columns,
        labelOf(item.target),
        item.targetColumns,
        item.onDelete,
        item.onUpdate,
      ]);
    case 'unique':
      return JSON.stringify([true, item.columns.map((column) => [column, false]), undefined, undefined]);
    default: {
      const terms = item.terms.map((term) => ['column' in term ? term.column : key(term.sql), term.descending]);
      return JSON.stringify([item.unique, terms, item.where && key(item.where), item.statement]);
    }
  }
}

/** Whether a declared constraint is a new form of one in the database, and so takes its place. */
export function replaces(declared: ConstraintDescription, live: ConstraintDescription, lexicon: Lexicon): boolean {
  const isIndex = ({ kind }: ConstraintDescription): boolean => kind === 'index' || kind === 'unique';
  const alike = declared.kind === live.kind || (isIndex(declared) && isIndex(live));
  if (alike && (declared.kind === 'primaryKey' || (declared.name !== undefined && declared.name === live.name)))
    return true;
  if (declared.kind === 'foreignKey' && live.kind === 'foreignKey')
    return declared.columns.join('\0') === live.columns.join('\0');
  if (declared.kind !== 'check' || live.kind !== 'check') return false;
  const [a, b] = [declared, live].map(({ sql }) => sqlText.enumOfCheck(sql, lexicon)?.column.toLowerCase());
  return a !== undefined && a === b;
}
