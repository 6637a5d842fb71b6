import { type IdentityKey, type InstanceState, keyIn, type Link } from '@athanor/mapper/internal';
import { push } from '../base/grouping.js';

type ByKey = Map<IdentityKey | undefined, InstanceState[]>;

/** New or changed children whose foreign key names a parent that the session did not hold when it was set. */
export class Strays {
  readonly #byLink = new Map<Link, ByKey>();

  add(child: InstanceState, link: Link): void {
    const byKey: ByKey = this.#byLink.get(link) ?? new Map();
    this.#byLink.set(link, byKey);
    push(byKey, keyIn(link.childKeys, child.values), child);
  }

  links(): Link[] {
    return [...this.#byLink.keys()];
  }

  /** Those of a link that have found no parent since. */
  along(link: Link): InstanceState[] {
    const children = new Set([...(this.#byLink.get(link)?.values() ?? [])].flat());
    return [...children].filter((child) => isStray(child, link));
  }

  /** Those that still name this parent. */
  of(parent: InstanceState, link: Link): readonly InstanceState[] {
    const byKey = this.#byLink.get(link);
    const key = byKey && keyIn(link.parentKeys, parent.values);
    const children = key === undefined ? undefined : byKey!.get(key);
    return children?.filter((child) => isStray(child, link) && keyIn(link.childKeys, child.values) === key) ?? NONE;
  }
}

const NONE: readonly InstanceState[] = [];

function isStray(child: InstanceState, link: Link): boolean {
  return child.tracker !== undefined && !child.doomed && child.parentIn(link) === undefined;
}
