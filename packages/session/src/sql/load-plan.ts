import { conditionNode, type ExpressionNode, type OrderingNode, StatementError } from '@athanor/core';
import { describeValue, NO_CONDITION, orderingNode } from '@athanor/core/internal';
import type { ColumnAttribute, LoadOptions, Mapper, ProxyAttribute, RelationshipAttribute } from '@athanor/mapper';
import { bindClass, ownerKeysOf } from '@athanor/mapper/internal';

/** How to load one relationship. */
export interface LoadNode {
  readonly relationship: RelationshipAttribute;
  readonly strategy?: string | undefined;
  readonly where?: ExpressionNode | undefined;
  readonly orderBy?: readonly OrderingNode[] | undefined;
  readonly limit?: number | undefined;
  readonly ofType?: Mapper | undefined;
  /** The columns to read of its targets, if not the usual ones. */
  readonly only?: readonly ColumnAttribute[] | undefined;
  /** How many levels of a relationship of a class to itself to load. It may be infinite. */
  readonly depth?: number | undefined;
  /** The attributes that the spec named, where a proxy may be among them. */
  readonly namedAs?: readonly (RelationshipAttribute | ProxyAttribute)[] | undefined;
  readonly nested?: LoadPlan;
  /** `$subclasses` has named an inherited relationship, for the objects of this class only. */
  readonly forClass?: Mapper | undefined;
  /** The mapping asks for it, and not the query: what is loaded already is left as it is. */
  readonly byDefault?: boolean;
}

/** A `with`, checked against the mapping. */
export interface LoadPlan {
  /** Deferred columns to read. */
  readonly columns: readonly ColumnAttribute[];
  readonly nodes: readonly LoadNode[];
}

export const NOTHING_MORE: LoadPlan = { columns: [], nodes: [] };

/** How deeply a `with` may nest. */
const MAX_DEPTH = 64;
const OPTIONS = ['$where', '$orderBy', '$limit', '$strategy', '$ofType', '$subclasses', '$select', '$recursive'];
/** A number of levels bounds the work on cyclic data too, which goes round once for each. */
const MAX_LEVELS = 10_000;

export function isNarrowed({ where, limit, ofType, orderBy, relationship }: LoadNode): boolean {
  // An ordered list in another order must not give positions, any more than a part of one.
  if (orderBy && relationship.collection?.position) return true;
  return where !== undefined || limit !== undefined || ofType !== undefined;
}

export function subclassOf(base: Mapper, entityClass: unknown, subject: string): Mapper {
  const mapper = bindClass(entityClass, subject).configured();
  if (mapper.isA(base)) return mapper;
  throw new StatementError(`${subject} takes a subclass of ${base.name}, and ${mapper.name} is not one.`);
}

/** What a plan asks for beneath a relationship of all objects is loaded for those of a subclass too. */
function withGeneralPart(node: LoadNode, _: number, nodes: readonly LoadNode[]): LoadNode {
  const general =
    node.forClass && nodes.find(({ relationship, forClass }) => relationship === node.relationship && !forClass);
  return general?.nested ? { ...node, nested: mergePlans(general.nested, node.nested ?? NOTHING_MORE) } : node;
}

/** Both plans together. Where both name a relationship, the later one's options win. */
export function mergePlans(earlier: LoadPlan, later: LoadPlan): LoadPlan {
  if (earlier === NOTHING_MORE) return later;
  const nodes = [...earlier.nodes];
  for (const node of later.nodes) {
    const at = nodes.findIndex(
      ({ relationship, forClass }) => relationship === node.relationship && forClass === node.forClass,
    );
    const known = nodes[at];
    const given = Object.fromEntries(Object.entries(node).filter(([, value]) => value !== undefined));
    const nested = mergePlans(known?.nested ?? NOTHING_MORE, node.nested ?? NOTHING_MORE);
    const namedAs = known && [...new Set([known, node].flatMap((each) => each.namedAs ?? each.relationship))];
    nodes[known ? at : nodes.length] = { ...node, ...known, ...given, nested, ...(namedAs && { namedAs }) };
  }
  return { columns: [...new Set([...earlier.columns, ...later.columns])], nodes: nodes.map(withGeneralPart) };
}

function selectedColumns({ $select: keys }: LoadOptions, target: Mapper, label: string): ColumnAttribute[] | undefined {
  if (keys === undefined || Array.isArray(keys)) return keys?.map((key) => target.columnAttribute(key));
  throw new StatementError(`The $select of ${label} is an array of names, not ${describeValue(keys)}.`);
}

function depthOf(
  { $recursive: depth }: LoadOptions,
  relationship: RelationshipAttribute,
  nested: LoadPlan,
): number | undefined {
  if (depth === undefined) return undefined;
  const { label, owner, target } = relationship;
  if (depth !== true && !(Number.isInteger(depth) && depth >= 1 && depth <= MAX_LEVELS))
    throw new StatementError(`The $recursive of ${label} is true, or a number of levels from 1 to ${MAX_LEVELS}.`);
  const leadsBack =
    target.isA(owner) || (owner.isA(target) && ownerKeysOf(relationship).every((key) => target.isA(key.owner)));
  if (!leadsBack)
    throw new StatementError(`${label} cannot be $recursive, since it does not lead from ${owner.name} to itself.`);
  if (nested.nodes.some((node) => node.relationship === relationship))
    throw new StatementError(`${label} is $recursive, so its spec cannot name it again.`);
  return depth === true ? Number.POSITIVE_INFINITY : depth;
}

function parseNode(relationship: RelationshipAttribute, spec: unknown, depth: number): LoadNode {
  const { label, target, many, writeOnly } = relationship;
  if (writeOnly) throw new StatementError(`${label} is write-only, so it is never loaded. Read it with .query().`);
  if (depth >= MAX_DEPTH)
    throw new StatementError(
      `A with() nests at most ${MAX_DEPTH} levels deep. Load deeper levels by awaiting them.`,
      'WITH_TOO_DEEP',
    );
  if (spec === true) return { relationship };
  const options = (spec ?? {}) as LoadOptions;
  const { $limit: limit, $orderBy: orderBy, $strategy: strategy } = options;
  if (limit !== undefined && !(Number.isSafeInteger(limit) && limit >= 0)) {
    throw new StatementError(`The $limit of ${label} must be a whole number of 0 or more.`);
  }
  if (strategy !== undefined && typeof strategy !== 'string')
    throw new StatementError(`The $strategy of ${label} is the name of a loader.`);
  const hasWhere = typeof spec === 'object' && '$where' in options;
  const condition = hasWhere ? conditionNode(options.$where, `The $where of ${label}`) : NO_CONDITION;
  const where = condition === NO_CONDITION ? undefined : condition;
  const ofType = options.$ofType && subclassOf(target, options.$ofType, `The $ofType of ${label}`);
  if (!many && (where || ofType || limit !== undefined || orderBy)) {
    throw new StatementError(
      `${label} is one object, so it takes no $where, $orderBy, $limit or $ofType. Filter the query with has().`,
    );
  }
  const only = selectedColumns(options, ofType ?? target, label);
  const named = parseLoadSpec(ofType ?? target, spec, depth + 1);
  // A target that the session holds already may lack them.
  const deferred = only?.filter((column) => column.deferred) ?? [];
  const nested = deferred.length > 0 ? mergePlans(named, { columns: deferred, nodes: [] }) : named;
  return {
    relationship,
    strategy,
    where,
    limit,
    ofType,
    only,
    depth: depthOf(options, relationship, nested),
    nested,
    orderBy: orderBy && [orderBy].flat().map(orderingNode),
  };
}

function parseSubclasses(base: Mapper, pairs: unknown, depth: number): LoadPlan {
  if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2))
    throw new StatementError('$subclasses is an array of pairs, as in [[Manager, { reports: true }]].');
  const plans = pairs.map(([entityClass, spec]): LoadPlan => {
    const subclass = subclassOf(base, entityClass, '$subclasses');
    const plan = parseLoadSpec(subclass, spec, depth);
    const isInherited = ({ relationship, forClass }: LoadNode): boolean =>
      !forClass && subclass !== base && relationship.owner !== subclass;
    return { ...plan, nodes: plan.nodes.map((node) => (isInherited(node) ? { ...node, forClass: subclass } : node)) };
  });
  return plans.reduce(mergePlans, NOTHING_MORE);
}

/** Whether an object's relationship is loaded by this node of a plan, and not by one for a nearer class. */
export function isLoadedBy(node: LoadNode, nodes: readonly LoadNode[], mapper: Mapper): boolean {
  const own = node.forClass ?? node.relationship.owner;
  const isNearer = ({ relationship, forClass }: LoadNode): boolean =>
    relationship === node.relationship &&
    forClass !== undefined &&
    forClass !== own &&
    forClass.isA(own) &&
    mapper.isA(forClass);
  return mapper.isA(own) && !nodes.some(isNearer);
}

export function parseLoadSpec(mapper: Mapper, spec: unknown, depth = 0): LoadPlan {
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec)) {
    throw new StatementError(
      `What to load with ${mapper.name} is an object, as in { albums: true }, not ${describeValue(spec)}.`,
    );
  }
  let plan = NOTHING_MORE;
  for (const [key, value] of Object.entries(spec)) {
    if (key === '$subclasses') {
      if (value !== undefined) plan = mergePlans(plan, parseSubclasses(mapper, value, depth));
    }
    if (value === undefined || value === false || (OPTIONS.includes(key) && (depth > 0 || key === '$subclasses')))
      continue;
    const attribute = mapper.attribute(key);
    if (attribute.kind === 'column' && value !== true)
      throw new StatementError(`${attribute.label} is a column, so a spec gives it true, not ${describeValue(value)}.`);
    if (attribute.kind === 'column') plan = mergePlans(plan, { columns: [attribute], nodes: [] });
    else {
      const node =
        attribute.kind === 'proxy'
          ? { ...parseNode(attribute.via, { [attribute.value.key]: value }, depth), namedAs: [attribute] }
          : parseNode(attribute, value, depth);
      plan = mergePlans(plan, { columns: [], nodes: [node] });
    }
  }
  return plan;
}
