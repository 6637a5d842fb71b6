import { extensions } from '@athanor/registry';
import { defaultManager, type InstrumentationManager, instrumentationFinders } from '../contracts/manager.js';
import { MappingError } from '../errors.js';
import type { Mapper } from '../model/mapper.js';

type Election = string | InstrumentationManager | undefined;

/** A class's own choice: its option, or its static `instrumentation`, which may be a function of the class. */
function electionOf(mapper: Mapper): Election {
  const hook = (mapper.class as { instrumentation?: Election | ((entityClass: unknown) => Election) }).instrumentation;
  return mapper.options.instrumentation ?? (typeof hook === 'function' ? hook.call(mapper.class, mapper.class) : hook);
}

function find(mapper: Mapper, requested: string | undefined): InstrumentationManager {
  const entityClass = mapper.class;
  const manager = extensions.choose(instrumentationFinders, mapper, (finder) => {
    const offered = finder(entityClass, requested);
    return requested === undefined || offered?.name === requested ? offered : undefined;
  });
  if (manager) return manager;
  throw new MappingError(
    `${mapper.name} asks for the instrumentation "${requested}", which nothing provides. The built-in ones are ` +
      '"default" and "prototype"; install a plugin\'s with extensions.use() before the class is first used.',
  );
}

function checked(manager: InstrumentationManager, { name }: Mapper): InstrumentationManager {
  if (typeof manager?.name !== 'string') {
    throw new MappingError(`The instrumentation of ${name} must be a manager, which has a name, or the name of one.`);
  }
  if (!manager.attachState !== !manager.getState) {
    throw new MappingError(`The manager "${manager.name}" must have both attachState and getState, or neither.`);
  }
  return manager;
}

/** The manager of a class. Its parent has one already. */
export function electManager(mapper: Mapper): InstrumentationManager {
  const election = electionOf(mapper);
  const byFinder = election === undefined || typeof election === 'string';
  const manager = checked(byFinder ? find(mapper, election) : election, mapper);
  const above = mapper.parent ?? mapper.settings.original;
  const inherited = above?.manager;
  if (!inherited || inherited === manager) return manager;
  // A finder may make a new manager at each call.
  if (byFinder && manager.name === inherited.name) return inherited;
  // The base's own choice overrules a finder for the whole hierarchy, unless the finder singles out this class.
  if (election === undefined && (manager === defaultManager || offeredTo(above) === manager.name)) return inherited;
  throw new MappingError(
    `${mapper.name} would be managed by "${manager.name}", but ${above.name} is managed by "${inherited.name}". ` +
      'A hierarchy has one manager: choose it on the base class.',
  );
}

/** The name of the manager that a class would get if it chose none. */
function offeredTo(mapper: Mapper): string | undefined {
  for (const finder of extensions.all(instrumentationFinders)) {
    const offered = finder(mapper.class, undefined);
    if (offered) return offered.name;
  }
  return undefined;
}
