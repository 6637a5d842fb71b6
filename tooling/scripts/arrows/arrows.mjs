/** What each layer may import. Arrows are transitive. */
const ARROWS = {
  events: [],
  registry: ['events'],
  core: ['registry'],
  collections: ['registry'],
  mapper: ['core', 'collections'],
  session: ['mapper'],
  orm: ['session'],
  sqlite: ['core'],
  postgres: ['core'],
  mysql: ['core'],
  migrate: ['core'],
};

/** Whether a package stands outside the layers, and so may import any entry point. */
export const isConsumer = (name) => /^(cli|testkit|plugin-.+)$/.test(name);

export const isLayer = (name) => Object.hasOwn(ARROWS, name);

export const layersBelow = (name) => [...new Set(ARROWS[name].flatMap((next) => [next, ...layersBelow(next)]))];
