import {
  ConfigurationError,
  checkOptions,
  connectHooks,
  definePlugin,
  type Executable,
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

/** Each is local to the transaction, so none outlives the loan or passes through a pooler to another client. */
function statementFor(settings: SessionSettings): Executable | undefined {
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings))
    throw new ConfigurationError("The settings of rowLevelSecurity() are an object, as in { 'app.tenant': 7 }.");
  const calls = Object.entries(settings).flatMap(([name, value]) => {
    if (value === undefined || value === null) return [];
    if (SCALARS.includes(typeof value)) return [sql`set_config(${name}, ${String(value)}, true)`];
    throw new ConfigurationError(`The setting ${name} must be text, a number or a boolean. Convert it first.`);
  });
  return calls.length === 0 ? undefined : sql`select ${sql.join(calls)}`;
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
        listen(db, 'connectionTaken', async ({ session, connection }) => {
          const statement = statementFor((await settings(session)) ?? {});
          if (statement) await connection.run(statement);
        });
      }),
  });
}
