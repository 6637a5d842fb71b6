import type { MaybePromise } from '@athanor/core';
import { NotLoadedError, type RelationshipAttribute } from '@athanor/mapper';
import { defineExtensionPoint, type ExtensionPoint } from '@athanor/registry';
import type { Session } from './session.js';

/** One relationship to load for some objects. */
export interface LoadRequest {
  readonly session: Session;
  readonly relationship: RelationshipAttribute;
  /** For an await, the awaited object comes first, and then those of its siblings that lack the relationship too. */
  readonly owners: readonly object[];
  /** Loads it by their keys, for all the owners or for some, with the query's options. */
  select(owners?: readonly object[]): Promise<void>;
  /** Loads it for one owner with these objects of the session. A `partial` collection is never taken for all there is. */
  fill(owner: object, targets: readonly object[], options?: { readonly partial?: boolean }): void;
  isLoaded(owner: object): boolean;
}

/** A way to load relationships, which the `lazy` option or a `$strategy` chooses by name. It may use the session. */
export interface Loader {
  readonly name: string;
  /** Called once the owners are loaded. Without it, the relationship waits to be awaited. */
  afterQuery?(request: LoadRequest): MaybePromise<void>;
  /** Called when an unloaded relationship is awaited. The default selects it. */
  onAwait?(request: LoadRequest): MaybePromise<void>;
  /** Reads the targets in the owners' own statement, where that is exact. Elsewhere `afterQuery` is called. */
  readonly joins?: boolean;
}

const select = (request: LoadRequest): Promise<void> => request.select();

export const BUILTIN_LOADERS: readonly Loader[] = [
  { name: 'batch', onAwait: select },
  { name: 'selectIn', afterQuery: select },
  { name: 'joined', afterQuery: select, joins: true },
  {
    name: 'raise',
    onAwait({ relationship: { label, key } }): never {
      throw new NotLoadedError(
        `${label} is not loaded, and its loader is 'raise'. Add .with({ ${key}: true }) to the query.`,
      );
    },
  },
  {
    name: 'none',
    afterQuery({ owners, relationship, fill, isLoaded }): void {
      // An empty to-one would pass for the truth, so it stays unloaded.
      if (relationship.many) for (const owner of owners) if (!isLoaded(owner)) fill(owner, [], { partial: true });
    },
  },
];

/** The loaders. The first with the wanted name is used. */
export const loaders: ExtensionPoint<Loader> = defineExtensionPoint('loaders', { builtins: () => BUILTIN_LOADERS });
