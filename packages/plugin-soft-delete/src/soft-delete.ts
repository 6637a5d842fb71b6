import {
  type ClassOf,
  ConfigurationError,
  checkOptions,
  connectHooks,
  type Database,
  definePlugin,
  type Mapper,
  MappingError,
  mapperOf,
  type Plugin,
  type PluginRegistry,
  type PrimaryKey,
  persisters,
  type Session,
  sqlPersister,
} from '@athanor/orm';
import { CRITERION, type MarkerFinder } from './marker.js';
import { markingPersister } from './marking-persister.js';
import { restoreGraph } from './restore.js';

/** The options of `softDelete`. */
export interface SoftDeleteOptions {
  /** The classes whose rows are kept, with their subclasses and variants. */
  readonly entities: readonly ClassOf[];
  /** Their attribute for the time of deletion, a `timestamp().nullable()`. The default is `deletedAt`. */
  readonly attribute?: string;
}

/** What `softDelete` returns. */
export interface SoftDeletePlugin extends Plugin {
  /**
   * Brings back the object with a key, and all that its delete cascaded to. It flushes and expires the session.
   * Resolves to the object, or null if there is no such row.
   */
  restore<Entity>(session: Session, entityClass: ClassOf<Entity>, key: PrimaryKey): Promise<Entity | null>;
}

function checkMarker(mapper: Mapper, key: string): void {
  const marker = mapper.attributes.get(key);
  const fits = marker?.kind === 'column' && marker.type.family === 'timestamp' && marker.nullable;
  if (fits && !marker.deferred && marker.type.details.storage !== 'epochSeconds') return;
  throw new MappingError(
    `Soft delete needs ${mapper.name}.${key} to be a timestamp().nullable() that keeps milliseconds and is not deferred.`,
  );
}

/** A plugin that marks rows in place of deleting them, and hides the marked ones. */
export function softDelete(options: SoftDeleteOptions): SoftDeletePlugin {
  if (!Array.isArray(options?.entities)) {
    throw new ConfigurationError('softDelete() takes the classes whose rows it keeps, as in { entities: [Album] }.');
  }
  checkOptions('softDelete()', options, ['entities', 'attribute']);
  const { entities, attribute = 'deletedAt' } = options as SoftDeleteOptions;
  const markerOf: MarkerFinder = (mapper) => (mapper.isAmong(entities) ? mapper.columnAttribute(attribute) : undefined);
  const persister = markingPersister(markerOf);

  const checkUnrivalled = (db: Database, mapper: Mapper): void => {
    const offers = db.registry.all(persisters).map((finder) => finder(mapper));
    const rival = offers.find((offered) => offered && offered !== persister && offered !== sqlPersister);
    if (!rival || !markerOf(mapper)) return;
    throw new ConfigurationError(
      `${mapper.name} is listed for soft delete and for the persister "${rival.name}", but only one can write it. Take it out of one.`,
    );
  };
  const hideDeleted = (db: Database): void => {
    for (const mapper of entities.map((entityClass) => mapperOf(entityClass))) {
      checkMarker(mapper, attribute);
      for (const member of mapper.family()) checkUnrivalled(db, member);
      db.addCriterion(mapper.class, mapper.columnAttribute(attribute).column.isNull(), { name: CRITERION });
    }
  };
  const setup = (registry: PluginRegistry): void => {
    registry.add(persisters, (mapper) => markerOf(mapper) && persister);
    registry.add(connectHooks, hideDeleted);
  };

  return {
    ...definePlugin({ name: 'soft-delete', setup }),
    async restore<Entity>(session: Session, entityClass: ClassOf<Entity>, key: PrimaryKey): Promise<Entity | null> {
      if (!markerOf(mapperOf(entityClass as ClassOf))) {
        throw new MappingError(`${entityClass.name} cannot be restored. List it in the entities of softDelete().`);
      }
      await session.flush();
      const entity = await session.get(entityClass, key, { withoutCriteria: [CRITERION], forUpdate: true });
      if (entity) await restoreGraph(session, entity, markerOf);
      return entity as Entity | null;
    },
  };
}
