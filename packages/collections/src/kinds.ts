import { AthanorError } from '@athanor/events';
import { defineExtensionPoint, type ExtensionPoint, extensions } from '@athanor/registry';
import type { CollectionAdapter, CollectionLink, RelationshipInfo } from './adapter.js';
import { CustomAdapter, findRoles } from './custom.js';
import { KeyedMapAdapter } from './keyed-map.js';
import { ListAdapter } from './list.js';
import { keyAccess } from './map-keys.js';
import { SetAdapter } from './member-set.js';
import { OrderedListAdapter } from './ordered-list.js';
import {
  type CollectionSpec,
  type CustomCollectionSpec,
  instanceGiven,
  type KeyedMapSpec,
  type OrderedListSpec,
} from './spec.js';

/** A kind of collection, as configured for one relationship. */
export interface CollectionFactory {
  // biome-ignore lint/suspicious/noExplicitAny: each adapter has its own idea of a member
  create(link: CollectionLink<any>): CollectionAdapter<any>;
  /** The kind cannot take a member without seeing the others, so a flush loads it if it was changed while unloaded. */
  readonly needsMembers?: boolean;
  /** The members' attribute that holds their position. The collection loads in its order. */
  readonly position?: string;
}

/** An entry of `collectionKinds`. */
export interface CollectionKind {
  /** What a relationship's `collection` option calls it. */
  readonly name: string;
  /** Called once for each relationship, when its mapping is configured. It throws to reject the relationship. */
  configure(spec: { readonly kind: string }, relationship: RelationshipInfo): CollectionFactory;
}

function builtinKinds(): CollectionKind[] {
  return [
    { name: 'list', configure: () => ({ create: (link) => new ListAdapter(link) }) },
    { name: 'set', configure: () => ({ create: (link) => new SetAdapter(link) }) },
    {
      name: 'map',
      configure(spec: KeyedMapSpec, relationship) {
        const keys = keyAccess(spec, relationship);
        return { create: (link) => new KeyedMapAdapter(link, keys), needsMembers: true };
      },
    },
    {
      name: 'orderedList',
      configure(spec: OrderedListSpec, relationship) {
        const position = relationship.memberKey(spec.position);
        return { create: (link) => new OrderedListAdapter(link, position, spec.start), needsMembers: true, position };
      },
    },
    {
      name: 'custom',
      configure(spec: CustomCollectionSpec, relationship) {
        const sample = spec.create();
        if (sample === spec.create()) throw instanceGiven(relationship.label, sample);
        findRoles(spec, sample, relationship.label);
        spec.configure?.(relationship);
        return { create: (link) => new CustomAdapter(link, spec) };
      },
    },
  ];
}

/** The kinds of collection, process-wide. The first with the wanted name is used. */
export const collectionKinds: ExtensionPoint<CollectionKind> = defineExtensionPoint('collectionKinds', {
  scope: 'process',
  builtins: builtinKinds,
});

/** Finds the kind that a `collection` option names, and configures it for the relationship. */
export function configureCollection(spec: CollectionSpec, relationship: RelationshipInfo): CollectionFactory {
  const settings = typeof spec === 'string' ? { kind: spec } : spec;
  if (typeof settings === 'function') {
    throw new AthanorError(
      'INVALID_MAPPING',
      `${relationship.label}: wrap the container's class in customCollection().`,
    );
  }
  if (typeof settings?.kind !== 'string') throw instanceGiven(relationship.label, spec);
  const kinds = extensions.all(collectionKinds);
  const kind = kinds.find(({ name }) => name === settings.kind);
  if (kind) return kind.configure(settings, relationship);
  throw new AthanorError(
    'INVALID_MAPPING',
    `${relationship.label} asks for the collection kind "${settings.kind}". The installed kinds are: ` +
      `${kinds.map(({ name }) => name).join(', ')}. Install its plugin with extensions.use() before first use.`,
  );
}
