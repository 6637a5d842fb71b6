import { type ColumnDescription, sqlText, type TableColumn } from '@athanor/core';
import type { DiffContext, Spellings } from './context.js';
import { computedKey, defaultKey, kindKey, typeKey } from './likeness.js';
import type { TablePair } from './pairing.js';
import { statesType, type Unstated } from './unstated.js';

const isText = ({ type }: ColumnDescription): boolean => type.family === 'text' || type.family === 'varchar';

/** Whether a column is of the kind that a declaration names, where that leaves its size open. */
function isOfKind(
  old: ColumnDescription,
  forms: readonly ColumnDescription[],
  { type }: TableColumn,
  { lexicon }: DiffContext,
): boolean {
  const members = type.details.nativeName && forms[0]!.type.family === 'enum' ? undefined : type.details.values;
  const holdsMembers = isText(old) && members?.every(({ length }) => length <= (old.type.details.length ?? Infinity));
  return (
    holdsMembers ||
    [type, ...forms.map((form) => form.type)].some((own) => kindKey(own, lexicon) === kindKey(old.type, lexicon))
  );
}

/** Where the database demands it, a foreign key has the very type of its target. */
const followsTarget = (column: TableColumn, { ddl }: DiffContext): boolean =>
  ddl.followsTargets &&
  (column.type.family === 'integer' || column.type.family === 'bigint') &&
  column.table.foreignKeys.some(({ columns }) => columns.includes(column));

function collationKey({ collationName = '' }: ColumnDescription): string {
  // These two name the collation that a column has when it names none.
  return /^(binary|default)$/i.test(collationName) ? '' : collationName.toLowerCase();
}

function numberingKey({ autoIncrement, numbering = {} }: ColumnDescription): string {
  const { identity, sequence, start = 1, increment = 1 } = numbering;
  return autoIncrement ? [identity === 'always', sequence, start, increment].join() : '';
}

function wantedNumbering(
  column: ColumnDescription,
  old: ColumnDescription,
  isOpen: boolean,
): ColumnDescription['numbering'] {
  const { numbering } = column;
  if (!column.autoIncrement) return undefined;
  if (numbering === undefined) return isOpen ? old.numbering : undefined;
  const { identity, sequence, schema } =
    isOpen && !numbering.identity && !numbering.sequence ? (old.numbering ?? {}) : numbering;
  return { ...numbering, identity, sequence, schema };
}

/** A declared column, with the database's own text for each part of it that does not differ or is left open. */
export function wantedColumn(
  pair: TablePair,
  old: ColumnDescription,
  spellings: Spellings,
  unstated: Unstated,
  context: DiffContext,
): ColumnDescription {
  const { lexicon, ddl } = context;
  const forms = spellings.map(({ columns }) => columns.find(({ name }) => name === old.name)!);
  const declared = pair.table.columns.find(({ name }) => name === old.name)!;
  // A generated column of a custom type cannot ask for numbering, but says nothing against that which it has.
  const keepsNumbering = declared.generated && !declared.default && old.autoIncrement === true;
  const column = keepsNumbering ? { ...forms[0]!, autoIncrement: true } : forms[0]!;
  const holds = (key: (form: ColumnDescription) => unknown): boolean => forms.some((form) => key(form) === key(old));
  const isOpen = (part: string): boolean => !unstated.wasStated(part, old.name);

  const isVeryType =
    holds(({ type }) => typeKey(type, lexicon)) || holds(({ sqlType }) => sqlText.expressionKey(sqlType, lexicon));
  const isSizeOpen =
    isOpen('type') && !statesType(declared, ddl.compiler.dialect.name) && !followsTarget(declared, context);
  const sameType = isVeryType || (isSizeOpen && isOfKind(old, forms, declared, context));
  if (sameType && !isVeryType) unstated.kept.add(`${old.name} is ${old.sqlType}`);
  // A default that the program computes says nothing against one that the database has.
  const sameDefault =
    holds((form) => defaultKey(form, lexicon)) || (declared.default?.source === 'function' && sameType);
  const canBeCollated = sameType || isText(column) || (old.type.family === 'enum' && column.type.family === 'enum');
  const sameCollation =
    column.collationName === undefined ? canBeCollated && (isOpen('collation') || !old.collation) : holds(collationKey);
  const sameOnUpdate =
    column.onUpdate === undefined
      ? isOpen('onUpdate') && declared.definition.onUpdateInDatabase !== false && column.type.family === 'timestamp'
      : holds(({ onUpdate, type }) => defaultKey({ default: onUpdate, type }, lexicon));
  return {
    ...column,
    ...(sameType && { sqlType: old.sqlType, type: old.type }),
    ...(sameDefault && { default: old.default }),
    ...(holds((form) => computedKey(form, lexicon)) && { computed: old.computed }),
    ...(sameCollation && { collation: old.collation, collationName: old.collationName }),
    ...(sameOnUpdate && { onUpdate: old.onUpdate }),
    numbering: wantedNumbering(column, old, isOpen('numbering')),
    comment: (column.comment ?? (isOpen('comment') ? old.comment : undefined)) || undefined,
    extra: old.extra,
  };
}

/** The ways in which a column from `wantedColumn` differs from the one that is there, in a few words each. */
export function columnChanges(from: ColumnDescription, to: ColumnDescription): string[] {
  const numbered = !to.autoIncrement ? 'not generated' : from.autoIncrement ? 'numbered otherwise' : 'generated';
  const parts = [
    from.sqlType !== to.sqlType && `${from.sqlType} to ${to.sqlType}`,
    from.collation !== to.collation && (to.collation ?? 'no collation'),
    from.nullable !== to.nullable && (to.nullable ? 'allow null' : 'not null'),
    from.default !== to.default && (to.default === undefined ? 'no default' : `default ${to.default}`),
    numberingKey(from) !== numberingKey(to) && numbered,
    from.computed !== to.computed && (to.computed ? 'computed' : 'not computed'),
    from.onUpdate !== to.onUpdate && (to.onUpdate ? `on update ${to.onUpdate}` : 'nothing on update'),
    from.comment !== to.comment && (to.comment ? 'comment' : 'no comment'),
    from.extra !== to.extra && 'without its check',
  ];
  return parts.filter((part) => part !== false);
}

export const sameColumn = (a: ColumnDescription, b: ColumnDescription): boolean => columnChanges(a, b).length === 0;
