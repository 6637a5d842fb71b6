import {
  type BeforeWriteEvent,
  type ClassOf,
  ConfigurationError,
  checkOptions,
  connectHooks,
  type Database,
  definePlugin,
  insert,
  inspect,
  listen,
  type Mapper,
  mapperOf,
  type PlanEvent,
  type Plugin,
  type Session,
} from '@athanor/orm';
import { type AuditTable, auditTable } from './audit-table.js';
import { beginBulkHistory } from './bulk-rows.js';
import { entryRow, type HistoryRow, linkRow } from './history-rows.js';

/** The options of `audit`. */
export interface AuditOptions {
  /** The classes to record, with their subclasses and variants. The default is all. */
  readonly entities?: readonly ClassOf[];
  /** The name of the history table. The default is `audit_log`. */
  readonly table?: string;
  readonly schema?: string;
  /** Also records each row of a bulk write, which for an update or a delete costs a read of those rows. */
  readonly bulk?: boolean;
  /** Tells who is writing. It is called once for each flush that has something to record. */
  readonly actor?: (session: Session) => string | null | undefined;
}

/** What `audit` returns. */
export interface AuditPlugin extends Plugin {
  /** The history table, to query and to name in the `tables` of `connect`. */
  readonly table: AuditTable;
}

/** Moves forward the delete of a row whose key another has taken, so that the last word on a key is the true one. */
function replacedFirst(rows: readonly HistoryRow[]): HistoryRow[] {
  const nameOf = ({ tableName, rowKey }: HistoryRow): string => `${rowKey} ${tableName}`;
  const written = new Set(rows.filter(({ action }) => action !== 'delete').map(nameOf));
  const isReplaced = (row: HistoryRow): boolean => row.action === 'delete' && written.has(nameOf(row));
  return [...rows.filter(isReplaced), ...rows.filter((row) => !isReplaced(row))];
}

function historyOf({ plan }: PlanEvent, entities: AuditOptions['entities']): HistoryRow[] {
  const mapperFor = (entity: object): Mapper => inspect(entity).mapper;
  const covers = (mapper: Mapper): boolean => !entities || mapper.isAmong(entities);
  const entries = [...plan.inserts, ...plan.updates, ...plan.deletes];
  const links = plan.links.filter(({ entity, table }) =>
    mapperFor(entity).junctions.some(
      (side) => side.table.name === table && (covers(mapperFor(entity)) || covers(side.other.mapper)),
    ),
  );
  return [
    ...replacedFirst(
      entries
        .filter(({ entity }) => covers(mapperFor(entity)))
        .map((entry) => entryRow(entry, mapperFor(entry.entity))),
    ),
    ...links.map((link) => linkRow(link, mapperFor(link.entity))),
  ];
}

/** A plugin that writes a history row for each row that a flush writes, in the same transaction. */
export function audit(options: AuditOptions = {}): AuditPlugin {
  checkOptions('audit()', options, ['entities', 'table', 'schema', 'actor', 'bulk']);
  const { entities, table: name = 'audit_log', schema, actor, bulk } = options;
  if (entities !== undefined && !Array.isArray(entities)) {
    throw new ConfigurationError('The entities of audit() are an array of classes.');
  }
  const table = auditTable(name, schema);

  const record = async (session: Session, history: readonly HistoryRow[]): Promise<void> => {
    if (history.length === 0) return;
    const common = {
      flushId: crypto.randomUUID(),
      recordedAt: new Date(),
      actor: actor?.(session) ?? null,
      tenant: session.tenant ?? null,
    };
    await session.execute(insert(table).values(history.map((row) => ({ ...common, ...row }))));
  };

  const recordBulk = async (event: BeforeWriteEvent): Promise<void> => {
    const mapper = mapperOf(event.entityClass);
    const isCovered = !entities || mapper.family().some((member) => member.isAmong(entities));
    if (!isCovered || event.rows.length === 0 || event.rows[0]?.entity) return;
    const finish = await beginBulkHistory(event);
    event.after(async () => record(event.session, await finish()));
  };

  const attach = (db: Database): void => {
    db.refuseCopies(entities ?? []);
    if (bulk) listen(db, 'beforeWrite', recordBulk);
    // Early, so that no other listener has changed or expunged the objects yet.
    listen(db, 'afterFlush', (event) => record(event.session, historyOf(event, entities)), { priority: 1000 });
  };
  return { ...definePlugin({ name: 'audit', setup: (registry) => registry.add(connectHooks, attach) }), table };
}
