import { conditionNode, type ExpressionNode, type StatementNode, type TableNode, walk } from '@athanor/core';
import { columnsIn } from '@athanor/core/internal';
import type { Mapper } from '@athanor/mapper';
import { bindClass, type ClassCondition, classReadBy, mapperOfTable } from '@athanor/mapper/internal';
import type { QueryEvent } from '../contracts/events.js';
import type { UnitOfWork } from '../unit/unit-of-work.js';
import { JOINED_ALIAS } from './build-select.js';

type Kind = QueryEvent['kind'];

/** The classes that a statement reads or changes, with what it does to each. A plain insert does neither. */
function classesIn(unit: UnitOfWork, statement: StatementNode, own: Mapper | undefined): Map<Mapper, Kind> {
  const classes = new Map<Mapper, Kind>();
  const note = (node: TableNode, kind: Kind): void => {
    for (const mapper of candidatesFor(unit, node)) if (!classes.has(mapper)) classes.set(mapper, kind);
  };
  const target = 'target' in statement ? statement.target : undefined;
  if (!own && (statement.kind === 'update' || statement.kind === 'delete')) note(statement.target, statement.kind);
  if (statement.kind === 'insert' && statement.conflict?.set) note(statement.target, 'update');
  walk(statement, (node) => {
    if (node.kind === 'table' && node !== target)
      note(node, node.alias?.startsWith(JOINED_ALIAS) ? 'relationship' : 'select');
  });
  return classes;
}

/** A class, those above it, whose filters hold for it too, and those below it, whose rows are among its own. */
function lineageOf(mapper: Mapper): Mapper[] {
  const others = mapper.root
    .family()
    .filter((other) => other !== mapper && other.known && (other.isA(mapper) || mapper.isA(other)));
  return [mapper, ...others];
}

/** The query builder names only a table, which may have the rows of any class in its hierarchy. */
function candidatesFor(unit: UnitOfWork, node: TableNode): Mapper[] {
  const asked = classReadBy(node);
  if (asked) return lineageOf(asked);
  const onTable = [
    mapperOfTable(node.table) ?? [],
    unit.db.catalog.mappers().filter(({ table }) => table === node.table),
  ];
  return onTable.flat().flatMap(({ root }) => root.family().filter(({ known }) => known));
}

/**
 * The conditions that `query` listeners add to a statement. They are asked about each class that it reads, its `own`
 * first, so that a filter holds whichever way the rows are reached.
 */
export function askListeners(
  unit: UnitOfWork,
  own: Mapper | undefined,
  ownKind: Kind,
  statement: StatementNode | undefined,
): ClassCondition[] {
  const asked = new Map(own ? lineageOf(own).map((mapper) => [mapper, ownKind]) : []);
  for (const [mapper, kind] of statement ? classesIn(unit, statement, own) : [])
    if (!asked.has(mapper)) asked.set(mapper, kind);
  const conditions: ClassCondition[] = [];
  for (const [mapper, kind] of asked) {
    const where: QueryEvent['where'] = (condition, entityClass) => {
      const node = conditionNode(condition, 'where()');
      if (entityClass) conditions.push([bindClass(entityClass, 'where()').configured(), node]);
      else if (mapper === own || isAbout(node, mapper)) conditions.push([mapper, node]);
    };
    unit.events.emit('query', { session: unit.session, entityClass: mapper.class, kind, where });
  }
  return conditions;
}

/** A listener that does not look at `entityClass` gives its condition for every class, though it can only be for one. */
function isAbout(condition: ExpressionNode, mapper: Mapper): boolean {
  const columns = columnsIn([condition]);
  return columns.length === 0 || columns.some((column) => mapper.attributeFor(column));
}
