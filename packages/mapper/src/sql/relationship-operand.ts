import {
  and,
  conditionNode,
  count,
  Expression,
  type ExpressionNode,
  exists,
  expressionNode,
  InvalidValueError,
  type JoinNode,
  not,
  type Predicate,
  StatementError,
  walk,
} from '@athanor/core';
import {
  allOf,
  constantNode,
  joinsSymbol,
  pairwiseEqual,
  qualifierOf,
  Select,
  selectNode,
} from '@athanor/core/internal';
import { Dispatcher, provideDispatcher } from '@athanor/events';
import { markAsOurs } from '@athanor/events/internal';
import type { AnyAttributeEvents } from '../contracts/events.js';
import type { ClassOf } from '../contracts/relationships.js';
import type { ProxyAttribute, RelationshipAttribute } from '../model/attributes.js';
import { bindClass } from '../model/catalog.js';
import type { Mapper } from '../model/mapper.js';
import type { RelationshipExpression } from '../model/relationship-expression.js';
import { stateOf } from '../state/state-of.js';
import { targetState } from '../state/target-state.js';
import { tableSource } from './entity-source.js';
import { joinRelationship } from './query-joins.js';
import { relationshipPath, targetSource } from './relationship-path.js';

/** What `Class.c` holds for a relationship or an association proxy. */
export class RelationshipOperand implements RelationshipExpression {
  static {
    markAsOurs(RelationshipOperand.prototype);
  }

  declare readonly $declared: unknown;
  declare readonly $leadsTo: string;
  readonly events = new Dispatcher<AnyAttributeEvents>().only(['set', 'append', 'remove', 'replace']);
  readonly #owner: Mapper;
  readonly #key: string;
  readonly #narrowed: Mapper | undefined;

  constructor(owner: Mapper, key: string, narrowed?: Mapper) {
    this.#owner = owner;
    this.#key = key;
    this.#narrowed = narrowed;
    if (!narrowed) provideDispatcher(this, () => this.events);
  }

  get attribute(): RelationshipAttribute | ProxyAttribute {
    const known = this.#owner.attributes.get(this.#key);
    const usable = known?.kind === 'relationship' && known.join;
    return (usable ? known : this.#owner.configured().attribute(this.#key)) as RelationshipAttribute | ProxyAttribute;
  }

  get target(): Mapper {
    return this.#narrowed ?? this.#relationship.target;
  }

  get #relationship(): RelationshipAttribute {
    const { attribute } = this;
    return attribute.kind === 'proxy' ? attribute.via : attribute;
  }

  any(...given: unknown[]): Expression<boolean, never> {
    return related(this.#relationship, this.target, this.#memberCondition(given, 'any() or has()'));
  }

  count(...given: unknown[]): Expression<number, never> {
    const condition = this.#memberCondition(given, 'count()');
    const query = targetsQuery(this.#relationship, this.target, condition, count().node);
    return new Expression(expressionNode(query, 'count()'));
  }

  /** The condition of a proxy is about the objects that it shows, and not about the members that hold them. */
  #memberCondition(given: readonly unknown[], method: string): ExpressionNode | undefined {
    const { attribute } = this;
    const condition = given.length === 0 ? undefined : conditionNode(given[0], `${attribute.label}: ${method}`);
    const through = attribute.kind === 'proxy' && attribute.value.kind === 'relationship' ? attribute.value : undefined;
    return through ? related(through, through.target, condition).node : condition;
  }

  [joinsSymbol](kind: 'inner' | 'left', alias: unknown): JoinNode[] {
    return joinRelationship(kind, this, alias);
  }

  has(...given: unknown[]): Expression<boolean, never> {
    return this.any(...given);
  }

  contains(value: unknown): Expression<boolean, never> {
    const { attribute } = this;
    if (attribute.kind === 'proxy' && attribute.value.kind === 'column')
      return this.any(attribute.value.column.eq(value));
    return this.#reaches(value, `${attribute.label}.contains()`);
  }

  eq(value: unknown): Predicate {
    return value === null ? not(this.has()) : this.#reaches(value, `${this.attribute.label}.eq()`);
  }

  #reaches(entity: unknown, subject: string): Expression<boolean, never> {
    const { mapper, values, label } = stateOf(entity, subject);
    const { attribute } = this;
    const through = attribute.kind === 'proxy' && attribute.value.kind === 'relationship' ? attribute.value : this;
    if (mapper.root !== through.target.root) {
      throw new InvalidValueError(`${subject} takes an object of class ${through.target.name}, not ${mapper.name}.`);
    }
    if (mapper.primaryKey.some(({ slot }) => values[slot] === undefined)) {
      throw new InvalidValueError(`${subject} was given a ${label}, which has no key yet. Flush the session first.`);
    }
    const isIt = and(...mapper.primaryKey.map(({ column, slot }) => column.eq(values[slot])));
    if (attribute.kind === 'proxy') return this.any(isIt);
    // A key stands for an object only among the classes that share its table.
    const target = mapper.space === this.target.space ? this.target : targetState(attribute, entity).mapper.space;
    return related(attribute, target, isIt.node, true);
  }

  ofType(subclass: ClassOf): RelationshipExpression {
    const mapper = bindClass(subclass, 'ofType()').configured();
    if (!mapper.isA(this.target)) throw new StatementError(`${mapper.name} is not a subclass of ${this.target.name}.`);
    return new RelationshipOperand(this.#owner, this.#key, mapper);
  }
}

/** A name that no source within the condition has. It depends only on the shape, so the statement stays cacheable. */
function freeAlias(condition: ExpressionNode | undefined): string {
  let sources = 0;
  if (condition) {
    walk(condition, (node) => {
      if (node.kind === 'table' || node.kind === 'derived') sources += qualifierOf(node).startsWith('related') ? 1 : 0;
    });
  }
  return `related${sources}`;
}

function related(
  relationship: RelationshipAttribute,
  target: Mapper,
  condition: ExpressionNode | undefined,
  ownTables = false,
): Expression<boolean, never> {
  return exists(targetsQuery(relationship, target, condition, constantNode(1), ownTables));
}

/** A subquery over the targets of the outer statement's row. */
function targetsQuery(
  relationship: RelationshipAttribute,
  target: Mapper,
  condition: ExpressionNode | undefined,
  selected: ExpressionNode,
  ownTables = false,
): Select {
  // Within the condition, the columns of a class that is related to itself are the target's.
  const alias = target.root === relationship.owner.root ? freeAlias(condition) : undefined;
  const source = ownTables ? tableSource(target, { alias }) : targetSource(relationship, target, alias);
  const path = relationshipPath(relationship, source);
  const owners = path.ownerKeys.map((key) => relationship.owner.columnOf(key).node);
  const where = allOf(pairwiseEqual(path.keys, owners), path.where, condition && source.adapt(condition));
  return new Select(selectNode([selected], { from: path.from, joins: path.joins, where }));
}
