import { AthanorError } from '@athanor/events';
import type { ExtensionPoint } from './extension-point.js';

/** What a plugin may do while it is set up. */
export interface PluginRegistry {
  /** Adds a value to a point. It is taken out again with the plugin. */
  add<Value>(point: ExtensionPoint<Value>, value: NoInfer<Value>): void;
}

/** A named set of extensions. */
export interface Plugin {
  readonly name: string;
  /** Plugins that must be installed too. They are set up first. */
  readonly requires?: readonly string[];
  /** Plugins that are asked after this one, if they are installed. */
  readonly before?: readonly string[];
  /** Plugins that are asked before this one, if they are installed. */
  readonly after?: readonly string[];
  /** Adds the plugin's values, synchronously. It may return a function to be called on removal. */
  setup(registry: PluginRegistry): unknown;
}

/** Checks a plugin's shape. Nothing is installed until it is given to `connect` or `extensions.use`. */
export function definePlugin(plugin: Plugin): Plugin {
  if (typeof plugin?.name !== 'string' || plugin.name === '' || typeof plugin.setup !== 'function') {
    const hint = typeof plugin === 'function' ? ' This is a function: call it to get the plugin.' : '';
    throw new AthanorError('INVALID_PLUGIN', `A plugin is an object with a name and a setup function.${hint}`);
  }
  const list = (['requires', 'before', 'after'] as const).find((key) => !Array.isArray(plugin[key] ?? []));
  if (list) throw new AthanorError('INVALID_PLUGIN', `The ${list} of "${plugin.name}" must be an array of names.`);
  return plugin;
}
