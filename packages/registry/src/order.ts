import { AthanorError } from '@athanor/events';
import type { Plugin } from './plugin.js';

type Precedes = (first: Plugin, second: Plugin) => boolean;

/** The order in which plugins are asked. */
export const askedBefore: Precedes = (first, second) =>
  first.before?.includes(second.name) === true || second.after?.includes(first.name) === true;

/** The order in which plugins are set up. */
export const requiredBy: Precedes = (first, second) => second.requires?.includes(first.name) === true;

/** Keeps the given order, except that a plugin's predecessors are moved in front of it. */
export function orderPlugins(plugins: readonly Plugin[], precedes: Precedes): Plugin[] {
  const ordered = new Set<Plugin>();
  const place = (plugin: Plugin, path: readonly Plugin[]): void => {
    if (path.includes(plugin)) {
      const circle = [...path.slice(path.indexOf(plugin)), plugin].map(({ name }) => `"${name}"`).join(' → ');
      throw new AthanorError(
        'PLUGIN_ORDER_CYCLE',
        `These plugins each wait for the next: ${circle}. Remove one of their requires, before or after entries.`,
      );
    }
    if (ordered.has(plugin)) return;
    for (const other of plugins) if (precedes(other, plugin)) place(other, [...path, plugin]);
    ordered.add(plugin);
  };
  for (const plugin of plugins) place(plugin, []);
  return [...ordered];
}
