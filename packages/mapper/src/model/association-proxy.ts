import { checkOptions } from '@athanor/core';
import type { ToMany } from '../contracts/relationships.js';
import type { Resolved } from '../contracts/values.js';
import type { RelationshipExpression } from './relationship-expression.js';

/** The declaration of an association proxy. */
export interface ProxyOf<Value, Member, Spec> {
  /** For types only. */
  readonly $proxied: Value;
  /** For types only. */
  readonly $member: Member;
  /** For types only. */
  readonly $spec: Spec;
}

export class ProxyDeclaration {
  declare readonly $proxied: never;
  declare readonly $member: never;
  declare readonly $spec: never;
  readonly via: RelationshipExpression;
  readonly attribute: string;
  readonly create: ((value: never) => object) | undefined;

  constructor(via: RelationshipExpression, attribute: string, create: ProxyDeclaration['create']) {
    this.via = via;
    this.attribute = attribute;
    this.create = create;
  }
}

/**
 * Shows one attribute of each member of a collection as a collection of its own: the keywords of a user's
 * association objects, say. Adding a value makes a member with `create`, by default `new Member({ [attribute]: value })`.
 */
export function associationProxy<Member, Spec, Key extends keyof Member & string>(
  via: RelationshipExpression<ToMany<Member, Spec>>,
  attribute: Key,
  options: { readonly create?: (value: Resolved<Member[Key]>) => NoInfer<Member> } = {},
): ProxyOf<Resolved<Member[Key]>, Member, Spec> {
  checkOptions('associationProxy()', options, ['create']);
  return new ProxyDeclaration(via, attribute, options.create as ProxyDeclaration['create']);
}
