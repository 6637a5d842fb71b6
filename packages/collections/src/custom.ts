import { AthanorError } from '@athanor/events';
import { type ChangeCause, CollectionAdapter, type CollectionLink, collectionAdapter } from './adapter.js';
import type { CustomCollectionSpec } from './spec.js';

type Container = Record<PropertyKey, unknown>;
type Method = (...args: unknown[]) => unknown;
type Role = 'appender' | 'remover' | 'iterator';

/** The names of a container's three methods. Throws if one is missing. */
export function findRoles(spec: CustomCollectionSpec, container: Container, label: string): Record<Role, PropertyKey> {
  const roles = {
    appender: spec.appender ?? 'add',
    remover: spec.remover ?? (typeof container?.delete === 'function' ? 'delete' : 'remove'),
    iterator: spec.iterator ?? Symbol.iterator,
  };
  for (const [role, name] of Object.entries(roles)) {
    if (typeof container?.[name] === 'function') continue;
    throw new AthanorError(
      'INVALID_MAPPING',
      `The container of ${label} has no method ${String(name)}. Name its ${role} in the options of customCollection().`,
    );
  }
  return roles;
}

/** Adapts the user's container by intercepting its appender and remover on the instance. */
export class CustomAdapter extends CollectionAdapter<unknown, Container> {
  readonly container: Container;
  readonly #methods: Record<Role, Method>;
  /** The members as last reported to the owner. The container's other methods may have changed it since. */
  readonly #known = new Set<unknown>();
  /** Set while the adapter itself calls the container. */
  #cause: ChangeCause | undefined;
  #reconciling = false;
  /** The program's own call, whose further arguments and result pass through. */
  #call: { readonly role: Role; readonly args: unknown[]; result?: unknown } | undefined;

  constructor(link: CollectionLink<unknown>, spec: CustomCollectionSpec) {
    super(link);
    const container = spec.create();
    const roles = findRoles(spec, container, link.relationship.label);
    const method = (role: Role): Method => (container[roles[role]] as Method).bind(container);
    this.container = container;
    this.#methods = { appender: method('appender'), remover: method('remover'), iterator: method('iterator') };

    const define = (name: PropertyKey, value: unknown): unknown =>
      Object.defineProperty(container, name, { value, enumerable: false, configurable: true, writable: true });
    const common = {
      add: (...members: unknown[]): void => {
        for (const member of members) this.add(member);
      },
      remove: (member: unknown): boolean => this.remove(member),
      replace: (members: Iterable<unknown>): void => this.replace(members),
    };
    for (const [name, value] of Object.entries(common)) if (!(name in container)) define(name, value);
    define(roles.appender, (...args: unknown[]) => this.#intercept('appender', args));
    define(roles.remover, (...args: unknown[]) => this.#intercept('remover', args));
    define(collectionAdapter, this);
  }

  override get loading(): boolean {
    return this.#cause === 'load';
  }

  members(): unknown[] {
    // In the container's order, but as the owner knows them: `reconcile` reports the difference.
    return [...new Set([...this.#contents().filter((member) => this.#known.has(member)), ...this.#known])];
  }

  has(member: unknown): boolean {
    return this.#known.has(member);
  }

  insert(member: unknown, cause: ChangeCause): void {
    this.#apply('appender', member, cause);
    this.#known.add(member);
  }

  delete(member: unknown, cause: ChangeCause): void {
    this.#apply('remover', member, cause);
    this.#known.delete(member);
  }

  reset(members: unknown[], cause: ChangeCause): void {
    const kept = new Set(cause === 'change' ? members : []);
    for (const member of this.#contents()) if (!kept.has(member)) this.#apply('remover', member, cause);
    for (const member of this.#known) if (!kept.has(member)) this.#known.delete(member);
    for (const member of members) if (!this.has(member)) this.insert(member, cause);
    // A loaded member that the container dropped would look removed, and could be deleted as an orphan.
    if (cause === 'load' && this.#contents().length < members.length) {
      throw new AthanorError(
        'INVALID_MAPPING',
        `The container of ${this.link.relationship.label} dropped a loaded member. Its appender must keep every one.`,
      );
    }
  }

  override reconcile(): void {
    const contents = new Set(this.#contents());
    this.#reconciling = true;
    try {
      for (const member of this.#known) if (!contents.has(member)) this.remove(member);
      for (const member of contents) if (!this.has(member)) this.add(member);
    } finally {
      this.#reconciling = false;
    }
  }

  #contents(): unknown[] {
    return Array.from(this.#methods.iterator() as Iterable<unknown>);
  }

  #intercept(role: 'appender' | 'remover', args: unknown[]): unknown {
    if (this.#cause) return this.#methods[role](...args);
    const call: { role: Role; args: unknown[]; result?: unknown } = { role, args };
    this.#call = call;
    try {
      // The owner has nothing to learn, but the container may: one of its other methods may have dropped the member.
      const noChange = this.state === 'linked' && this.has(args[0]) === (role === 'appender');
      if (noChange && this.#contents().includes(args[0]) !== this.has(args[0])) this.#apply(role, args[0], 'change');
      else if (role === 'appender') this.add(args[0]);
      else this.remove(args[0]);
    } finally {
      this.#call = undefined;
    }
    return call.result;
  }

  #apply(role: Role, member: unknown, cause: ChangeCause): void {
    if (this.#reconciling) return;
    const call = this.#call?.role === role ? this.#call : undefined;
    const outer = this.#cause;
    this.#cause = cause;
    try {
      const result = this.#methods[role](member, ...(call?.args.slice(1) ?? []));
      if (call) call.result = result;
    } finally {
      this.#cause = outer;
    }
  }
}
