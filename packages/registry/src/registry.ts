import { AthanorError } from '@athanor/events';
import { mixedCopiesError } from '@athanor/events/internal';
import type { ExtensionPoint } from './extension-point.js';
import { askedBefore, orderPlugins, requiredBy } from './order.js';
import { definePlugin, type Plugin } from './plugin.js';
import { WeakList } from './weak-list.js';

/** One line of `Registry.list()`. */
export interface InstalledPlugin {
  readonly name: string;
  readonly scope: 'process' | 'database';
  /** The names of the extension points that it adds to. */
  readonly points: readonly string[];
}

/** The plugins of the process, or those of one database together with the process's. */
export interface Registry {
  /** Installs a plugin, and returns the function that removes it. That throws while an open database is using it. */
  use(plugin: Plugin): () => void;
  /** The installed plugins, in the order that they are asked. */
  list(): InstalledPlugin[];
  /** A point's values as they are now: the database's plugins', then the process's, then the built-in ones. */
  all<Value>(point: ExtensionPoint<Value>): readonly Value[];
  /** Like `all`, for a consumer that will not ask again. A plugin that adds to the point later is refused. */
  settle<Value>(point: ExtensionPoint<Value>): readonly Value[];
  /**
   * Asks a point's values in order about a subject, and remembers the first answer.
   * A later plugin that would have answered first is refused.
   */
  choose<Value, Answer>(
    point: ExtensionPoint<Value>,
    subject: { readonly name: string },
    ask: (value: Value) => Answer | undefined,
  ): Answer | undefined;
  /** Removes this registry's own plugins, the last first. */
  close(): void;
}

type Point = ExtensionPoint<unknown>;

interface Installation {
  readonly scope: 'process' | 'database';
  readonly values: Map<Point, unknown[]>;
  cleanUp?: unknown;
}

interface Choice {
  readonly subject: string;
  readonly point: Point;
  readonly ask: (value: unknown) => unknown;
  readonly winner: unknown;
  readonly answer: unknown;
}

class ScopedRegistry implements Registry {
  readonly #parent: ScopedRegistry | undefined;
  readonly #children = new WeakList<ScopedRegistry>();
  readonly #installed = new Map<Plugin, Installation>();
  readonly #settled = new Set<Point>();
  #choices = new WeakMap<object, Map<Point, Choice>>();
  #history = new WeakList<Choice>();

  constructor(parent?: ScopedRegistry) {
    this.#parent = parent;
    if (parent) parent.#children.add(this);
  }

  use(plugin: Plugin): () => void {
    this.#checkName(definePlugin(plugin));
    const installation: Installation = { scope: this.#parent ? 'database' : 'process', values: new Map() };
    this.#installed.set(plugin, installation);
    try {
      this.#setUp(plugin, installation);
      for (const registry of [this, ...this.#children]) registry.#checkInTime(plugin, installation);
    } catch (error) {
      this.#remove(plugin);
      throw error;
    }
    return () => {
      if (this.#installed.get(plugin) !== installation) return;
      const dependent = this.#affected().find((other) => requiredBy(plugin, other));
      if (dependent) {
        throw new AthanorError(
          'PLUGIN_REQUIRED',
          `The plugin "${dependent.name}" requires "${plugin.name}". Remove "${dependent.name}" first.`,
        );
      }
      // Half of a plugin is worse than none: its criteria might stay, say, while its persister goes.
      if ([this, ...this.#children].some((registry) => registry.#parent && registry.#reliesOn(installation))) {
        throw new AthanorError(
          'PLUGIN_IN_USE',
          `An open database is using the plugin "${plugin.name}". Close the database first.`,
        );
      }
      this.#remove(plugin);
    };
  }

  list(): InstalledPlugin[] {
    return this.#ordered().map(([{ name }, { scope, values }]) => ({
      name,
      scope,
      points: [...values.keys()].map((point) => point.name),
    }));
  }

  all<Value>(point: ExtensionPoint<Value>): readonly Value[] {
    const added = this.#ordered().flatMap(([plugin, { values }]) => {
      // What a plugin adds to another copy's point would never be asked.
      if ([...values.keys()].some((other) => other !== point && other.name === point.name))
        throw mixedCopiesError(`The ${point.name} that the plugin "${plugin.name}" adds to`);
      return values.get(point) ?? [];
    });
    return [...(added as Value[]), ...point.builtins()];
  }

  settle<Value>(point: ExtensionPoint<Value>): readonly Value[] {
    this.#settled.add(point);
    return this.all(point);
  }

  choose<Value, Answer>(
    point: ExtensionPoint<Value>,
    subject: { readonly name: string },
    ask: (value: Value) => Answer | undefined,
  ): Answer | undefined {
    const choices = this.#choices.get(subject) ?? new Map<Point, Choice>();
    const known = choices.get(point);
    if (known) return known.answer as Answer | undefined;

    let answer: Answer | undefined;
    const winner = this.all(point).find((value) => {
      answer = ask(value) ?? undefined;
      return answer !== undefined;
    });
    const choice: Choice = { subject: subject.name, point, ask: ask as Choice['ask'], winner, answer };
    this.#choices.set(subject, choices.set(point, choice));
    this.#history.add(choice);
    return answer;
  }

  close(): void {
    this.#settled.clear();
    this.#choices = new WeakMap();
    this.#history = new WeakList();
    const failures: unknown[] = [];
    for (const plugin of [...this.#installed.keys()].reverse()) {
      try {
        this.#remove(plugin);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  #ordered(): [Plugin, Installation][] {
    const visible = new Map([...this.#installed, ...(this.#parent ? this.#parent.#installed : [])]);
    return orderPlugins([...visible.keys()], askedBefore).map((plugin) => [plugin, visible.get(plugin)!]);
  }

  /** The plugins of this registry and of the databases that inherit from it. */
  #affected(): Plugin[] {
    return [this, ...this.#children].flatMap((registry) => [...registry.#installed.keys()]);
  }

  #reliesOn({ values }: Installation): boolean {
    if ([...values.keys()].some((point) => this.#settled.has(point))) return true;
    return [...this.#history].some(({ point, winner }) => values.get(point)?.includes(winner));
  }

  #checkName(plugin: Plugin): void {
    const visible = this.list().map(({ name }) => name);
    if (visible.includes(plugin.name) || this.#affected().some(({ name }) => name === plugin.name)) {
      throw new AthanorError(
        'DUPLICATE_PLUGIN',
        `A plugin named "${plugin.name}" is already installed. Install it once: for the process or for the database.`,
      );
    }
    const missing = plugin.requires?.find((name) => !visible.includes(name));
    if (missing !== undefined) {
      throw new AthanorError(
        'MISSING_PLUGIN',
        `The plugin "${plugin.name}" requires "${missing}", which is not installed. Install "${missing}" first.`,
      );
    }
  }

  #setUp(plugin: Plugin, installation: Installation): void {
    let open = true;
    const add = (point: Point, value: unknown): void => {
      if (!open) throw tooLate(plugin, 'it added a value after its setup had returned', 'Add values synchronously.');
      if (typeof point?.builtins !== 'function') {
        throw new AthanorError('INVALID_PLUGIN', `The plugin "${plugin.name}" adds to what is not an extension point.`);
      }
      if (point.scope === 'process' && installation.scope === 'database') {
        throw new AthanorError(
          'PLUGIN_SCOPE',
          `The plugin "${plugin.name}" adds to ${point.name}, which is process-wide. ` +
            'Install it with extensions.use(plugin), not in the plugins of a database.',
        );
      }
      installation.values.set(point, [...(installation.values.get(point) ?? []), value]);
    };
    try {
      installation.cleanUp = plugin.setup({ add });
    } finally {
      open = false;
    }
  }

  #checkInTime(plugin: Plugin, { values }: Installation): void {
    this.#ordered(); // throws on a cycle
    const settled = [...values.keys()].find((point) => this.#settled.has(point));
    if (settled)
      throw tooLate(plugin, `an open database has already read ${settled.name}`, 'Install it before connect().');
    for (const { subject, point, ask, winner } of this.#history) {
      const added = values.get(point);
      if (!added) continue;
      const first = this.all(point).find((value) => value === winner || (added.includes(value) && ask(value) != null));
      if (first !== undefined && first !== winner) {
        throw tooLate(plugin, `${point.name} has already been decided for ${subject}`, 'Install it before first use.');
      }
    }
  }

  #remove(plugin: Plugin): void {
    const cleanUp = this.#installed.get(plugin)?.cleanUp;
    this.#installed.delete(plugin);
    if (typeof cleanUp === 'function') cleanUp();
  }
}

function tooLate(plugin: Plugin, why: string, mend: string): AthanorError {
  return new AthanorError('PLUGIN_TOO_LATE', `The plugin "${plugin.name}" comes too late: ${why}. ${mend}`);
}

const processRegistry = new ScopedRegistry();

/** The plugins of the whole process. */
export const extensions: Registry = processRegistry;

/** Makes the registry of one database. It sees the process's plugins, and no other database's. */
export function createRegistry(plugins: readonly Plugin[] = []): Registry {
  if (!Array.isArray(plugins))
    throw new AthanorError('INVALID_PLUGIN', 'The plugins option takes an array of plugins.');
  const registry = new ScopedRegistry(processRegistry);
  const twice = plugins.map(definePlugin).filter((plugin, index) => plugins.indexOf(plugin) !== index);
  try {
    for (const plugin of [...orderPlugins(plugins, requiredBy), ...twice]) registry.use(plugin);
  } catch (error) {
    registry.close();
    throw error;
  }
  return registry;
}
