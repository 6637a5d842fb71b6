import { configureCollection } from '@athanor/collections';
import { walk } from '@athanor/core';
import { allOf, conjuncts, fixedValue, orderingNode } from '@athanor/core/internal';
import { knownOptions } from '@athanor/events/internal';
import { relationshipInfo } from '../change/linked-members.js';
import type { Cascade, RelationshipDeclaration } from '../contracts/relationships.js';
import { MappingError } from '../errors.js';
import type { ColumnAttribute, RelationshipAttribute } from '../model/attributes.js';
import { whereOf } from './resolve-join.js';

const CASCADES: readonly Cascade[] = ['save', 'delete', 'merge', 'expunge', 'refresh'];
const JUDGED_IN_MEMORY = ['column', 'param', 'constant', 'list', 'comparison', 'logical', 'not', 'isNull', 'in'];
const COMMON = ['backref', 'foreignKey', 'cascade', 'deleteOrphan', 'passiveDeletes', 'where', 'lazy', 'viewOnly'];
const OPTIONS = {
  manyToOne: COMMON,
  oneToOne: [...COMMON, 'inverse'],
  oneToMany: [...COMMON, 'orderBy', 'collection'],
  manyToMany: [...COMMON, 'orderBy', 'collection', 'through'],
};

/** Checks a declaration's options, and returns what it cascades. */
export function readCascades({ kind, options }: RelationshipDeclaration, label: string): ReadonlySet<Cascade> {
  const unknown = Object.keys(options).find((name) => !OPTIONS[kind].includes(name));
  if (unknown) throw new MappingError(`${label} has no option "${unknown}". ${knownOptions(unknown, OPTIONS[kind])}`);
  if (options.deleteOrphan && kind.startsWith('many')) {
    throw new MappingError(
      `${label} cannot have deleteOrphan, since others may share its target. Put it on a oneToMany or oneToOne.`,
    );
  }
  if (options.viewOnly) {
    if (options.deleteOrphan || options.cascade)
      throw new MappingError(`${label} is viewOnly, so it cannot cascade or delete orphans.`);
    return new Set();
  }
  const { cascade = 'save' } = options;
  const named =
    cascade === 'all'
      ? CASCADES
      : cascade === 'none'
        ? []
        : typeof cascade === 'string'
          ? ['save', 'merge', cascade]
          : cascade;
  const wrong = named.find((name) => !CASCADES.includes(name as Cascade));
  if (wrong)
    throw new MappingError(`${label} has no cascade "${wrong}". Use 'all', 'none', or any of: ${CASCADES.join(', ')}.`);
  return new Set([...(named as Cascade[]), ...(options.deleteOrphan ? (['delete'] as const) : [])]);
}

function applyFilter(relationship: RelationshipAttribute): void {
  const { target, join } = relationship;
  const where = whereOf(relationship);
  const isConstant = (column: unknown): boolean =>
    join.kind === 'junction' && join.constants.some(([fixed]) => fixed === column);
  const terms = (where ? conjuncts(where) : []).filter((term) => !isConstant(fixedValue(term)?.[0]));
  const condition = allOf(...terms);
  if (!condition) return;
  const stamps = terms.flatMap((term): (readonly [ColumnAttribute, unknown])[] => {
    const [column, value] = fixedValue(term) ?? [];
    const attribute = target.attributeFor(column);
    return attribute ? [[attribute, value]] : [];
  });
  relationship.filter = { condition, stamps };
  walk(condition, (node) => {
    if (relationship.role === 'reference' && !JUDGED_IN_MEMORY.includes(node.kind)) {
      throw new MappingError(
        `The where of ${relationship.label} is judged in memory, so it can only compare the target's columns with values.`,
      );
    }
    const attribute = node.kind === 'column' ? target.attributeFor(node.column) : undefined;
    if (attribute && !attribute.filters.includes(relationship)) attribute.filters.push(relationship);
  });
}

function applyCollection(relationship: RelationshipAttribute): void {
  const { options, target, join, label } = relationship;
  const spec = relationship.writeOnly ? 'list' : (options.collection ?? 'list');
  relationship.collection = configureCollection(spec, relationshipInfo(relationship));
  relationship.access = (typeof spec === 'object' && spec.access) || 'readWrite';

  const { position } = relationship.collection;
  if (position !== undefined && (join.kind !== 'link' || target.columnAttribute(position).type.family !== 'integer')) {
    throw new MappingError(
      `${label} is an ordered list, so it must be a oneToMany whose position is an integer() column.`,
    );
  }
  if (position !== undefined && !options.viewOnly) target.columnAttribute(position).isPosition = true;
  const declared = typeof options.orderBy === 'function' ? options.orderBy() : options.orderBy;
  const terms = [position === undefined ? [] : target.columnAttribute(position).column, declared ?? []].flat();
  relationship.orderBy = terms.map(orderingNode);
}

/** Applies the options that need the join and the target. */
export function applyOptions(relationship: RelationshipAttribute): void {
  const { options, join, label, cascades } = relationship;
  applyFilter(relationship);
  if (relationship.role === 'members') applyCollection(relationship);
  if (relationship.writeOnly && cascades.has('delete') && join.foreignKey.onDelete !== 'cascade') {
    throw new MappingError(
      `${label} is write-only, so its members are never loaded to be deleted. Give its foreign key onDelete: 'cascade'.`,
    );
  }
  if (options.passiveDeletes && join.foreignKey.enforced === false)
    throw new MappingError(`${label} cannot have passiveDeletes, since the database does not enforce its foreign key.`);
  if (relationship.writeOnly && options.lazy)
    throw new MappingError(`${label} is write-only, so it takes no lazy option.`);
}
