import { checkOptions } from '@athanor/core';
import { ConfigurationError } from '@athanor/orm';
import type { Config } from '../config.js';
import { firstLine } from '../output.js';
import type { Loader } from './loader.js';

/** The names that a config may have, in the order tried. */
export const CONFIG_FILES = ['ts', 'mts', 'js', 'mjs', 'cts', 'cjs'].map((extension) => `athanor.config.${extension}`);

/** Loads a config, and refuses one of the wrong shape. */
export async function readConfig(path: string, load: Loader): Promise<Config> {
  const module = await load(path).catch((cause) => {
    throw new ConfigurationError(`Could not load ${path}: ${firstLine(cause)}`, 'INVALID_CONFIGURATION', { cause });
  });
  const config = ('default' in module ? module.default : undefined) as Record<string, unknown> | undefined;
  if (typeof config !== 'object' || config === null || Array.isArray(config))
    throw new ConfigurationError(`${path} must export an object by default, such as { entities: './entities.ts' }.`);
  checkOptions(path, config, ['url', 'dialect', 'entities', 'tables', 'plugins', 'migrations', 'historyTable', 'keep']);
  const wrong = [
    ...['url', 'migrations', 'historyTable']
      .filter((key) => typeof (config[key] ?? '') !== 'string')
      .map((key) => `${key} must be a string`),
    ...['tables', 'plugins', 'keep']
      .filter((key) => !Array.isArray(config[key] ?? []))
      .map((key) => `${key} must be an array`),
  ];
  if (wrong.length > 0) throw new ConfigurationError(`In ${path}, ${wrong.join(', and ')}.`);
  return config;
}
