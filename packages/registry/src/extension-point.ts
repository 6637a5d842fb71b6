import { refuseUnknownOptions } from '@athanor/events/internal';

/** A typed place where plugins add values. The package that consumes them exports it. */
export interface ExtensionPoint<Value> {
  readonly name: string;
  /** A `'process'` point is consulted where there is no database, so only `extensions.use` may add to it. */
  readonly scope: 'process' | 'database';
  /** Athanor's own entries, which come after those of every plugin. */
  readonly builtins: () => readonly Value[];
}

/** Declares an extension point. The returned object is its identity, and no other point may have its name. */
export function defineExtensionPoint<Value>(
  name: string,
  options: { readonly scope?: 'process' | 'database'; readonly builtins?: () => readonly Value[] } = {},
): ExtensionPoint<Value> {
  refuseUnknownOptions('defineExtensionPoint()', options, ['scope', 'builtins']);
  let builtins: readonly Value[] | undefined;
  return { name, scope: options.scope ?? 'database', builtins: () => (builtins ??= options.builtins?.() ?? []) };
}
