import {
  type ColumnDescription,
  type ColumnType,
  type ConstraintDescription,
  formatDecimal,
  type IndexDescription,
  isNumeric,
  type Lexicon,
  parseDecimal,
  sqlText,
} from '@athanor/core';
import { labelOf } from './names.js';

/** Equal for two types of one kind, whatever their sizes, signs and precisions. */
export function kindKey({ family, details }: ColumnType, lexicon: Lexicon): string {
  const { element, custom, native, nativeName, values, length, precision, scale } = details;
  if (native) return JSON.stringify([native.name, native.args]);
  if (element) return `${kindKey(element, lexicon)}[]`;
  if (custom) return sqlText.expressionKey(String(custom.sqlType), lexicon);
  if (nativeName) return `enum ${nativeName}`;
  return JSON.stringify([family, values, family === 'varchar' && length, precision, scale]);
}

/** Equal for two reflected types that are one and the same. */
export function typeKey(type: ColumnType, lexicon: Lexicon): string {
  const { element, custom, native, nativeName, sqlTypes } = type.details;
  if (element && !native && !sqlTypes) return `${typeKey(element, lexicon)}[]`;
  return custom || (nativeName && !sqlTypes) ? kindKey(type, lexicon) : type.key;
}

/** The spellings of the clock, which the servers turn into each other. */
const CLOCK = /^\(?(?:current_timestamp|now)(?:\((\d?)\))?\)?$/i;

/** Equal for two defaults that give the same value. */
export function defaultKey(
  { default: fallback, type }: Pick<ColumnDescription, 'default' | 'type'>,
  lexicon: Lexicon,
): string | undefined {
  if (fallback === undefined || sqlText.expressionKey(fallback, lexicon) === '["null"]') return undefined;
  const literal = sqlText.literalOf(fallback, lexicon);
  if (literal === undefined) return sqlText.expressionKey(fallback.replace(CLOCK, 'now($1)'), lexicon);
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
    case 'foreignKey':
      return JSON.stringify([
        [item.kind, item.columns, labelOf(item.target), item.targetColumns],
        [item.onDelete, item.onDeleteColumns, item.onUpdate],
        [item.deferrable || false, item.match === 'full', item.validate !== false],
      ]);
    case 'index':
      return JSON.stringify(indexParts(item, key));
    default: {
      const { kind, columns, deferrable, extra, termOptions, ...settings } = item;
      const terms = columns.map((column, i) => ({
        column,
        ...termOptions?.[i],
        descending: termOptions?.[i]?.descending === true,
      }));
      const parts = indexParts({ ...settings, unique: true, terms }, key);
      const hasMore = kind === 'primaryKey' || deferrable || extra;
      return JSON.stringify(hasMore ? [parts, kind, deferrable || false, key(extra ?? '')] : parts);
    }
  }
}

function indexParts(index: Omit<IndexDescription, 'kind' | 'name'>, key: (source: string) => string): unknown[] {
  const terms = index.terms.map((term) => [
    'column' in term ? term.column : key(term.sql),
    [term.descending, term.nulls ?? (term.descending ? 'first' : 'last')],
    [term.prefix, term.collation?.toLowerCase(), key(term.operatorClass ?? '')],
  ]);
  const parameters = Object.entries(index.with ?? {}).map(([name, value]) => `${name}=${value}`.toLowerCase());
  return [
    [index.unique, terms, index.where && key(index.where), index.statement],
    [index.using, index.include ?? [], index.nullsNotDistinct || false, parameters.sort(), index.comment || ''],
  ];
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
