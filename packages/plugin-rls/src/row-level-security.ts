import {
  ConfigurationError,
  type ConnectionEvent,
  checkOptions,
  connectHooks,
  definePlugin,
  listen,
  type Plugin,
  type Session,
  sql,
  UnsupportedFeatureError,
} from '@athanor/orm';

/** Settings of PostgreSQL by name, such as `app.tenant` or `role`. One that is null or undefined is not set. */
export type SessionSettings = Readonly<Record<string, string | number | bigint | boolean | null | undefined>>;

/** The options of `rowLevelSecurity`. */
export interface RowLevelSecurityOptions {
  /** Is asked each time that a session takes a connection, just before its first statement on it. */
  readonly settings: (session: Session) => SessionSettings | undefined | Promise<SessionSettings | undefined>;
}

const SCALARS: readonly string[] = ['string', 'number', 'bigint', 'boolean'];

type Entries = readonly (readonly [string, string | null])[];

function entriesOf(settings: SessionSettings): Entries {
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings))
    throw new ConfigurationError("The settings of rowLevelSecurity() are an object, as in { 'app.tenant': 7 }.");
  return Object.entries(settings).flatMap(([name, value]) => {
    if (value === undefined || value === null) return [];
    if (SCALARS.includes(typeof value)) return [[name, String(value)] as const];
    throw new ConfigurationError(`The setting ${name} must be text, a number or a boolean. Convert it first.`);
  });
}

/** Each is local to the transaction, so none outlives the loan or passes through a pooler to another client. Null resets one. */
async function apply({ connection }: ConnectionEvent, entries: Entries): Promise<void> {
  const calls = entries.map(([name, value]) => sql`set_config(${name}, ${value}, true)`);
  if (calls.length > 0) await connection.run(sql`select ${sql.join(calls)}`);
}

/** Puts a session's settings in force for every statement of that session on PostgreSQL, and for no one else's. */
export function rowLevelSecurity(options: RowLevelSecurityOptions): Plugin {
  checkOptions('rowLevelSecurity()', options, ['settings']);
  const { settings } = options;
  if (typeof settings !== 'function')
    throw new ConfigurationError('rowLevelSecurity() takes settings, a function of the session.');
  return definePlugin({
    name: 'row-level-security',
    setup: (registry) =>
      registry.add(connectHooks, (db) => {
        const { name } = db.engine.dialect;
        if (name !== 'postgres') throw new UnsupportedFeatureError(name, 'row-level security', 'Use addCriterion().');
        const toReset = new WeakMap<Session, Entries>();
        listen(db, 'connectionTaken', async (event) => {
          const entries = entriesOf((await settings(event.session)) ?? {});
          if (event.shared)
            toReset.set(
              event.session,
              entries.map(([name]) => [name, null]),
            );
          await apply(event, entries);
        });
        listen(db, 'connectionReturn', (event) => apply(event, (event.shared && toReset.get(event.session)) || []));
      }),
  });
}
