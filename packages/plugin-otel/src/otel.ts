import { checkOptions, connectHooks, type Database, definePlugin, type Engine, type Plugin } from '@athanor/orm';
import { type MeterProvider, metrics, type TracerProvider, trace } from '@opentelemetry/api';
import { addComments, checkCommenter, type SqlCommenterOptions } from './comments.js';
import { measure } from './metrics.js';
import { Tracing } from './tracing.js';

const SCOPE = '@athanor/plugin-otel';

/** The options of `otel` and `traceEngine`. */
export interface OtelOptions {
  /** Where spans go. The default is the provider that is registered for the process. */
  readonly tracerProvider?: TracerProvider | undefined;
  /** Where metrics go. The default is the provider that is registered for the process when the database is opened. */
  readonly meterProvider?: MeterProvider | undefined;
  /** Exports raw SQL as it is. By default each string, number and comment in it becomes `?`. */
  readonly rawLiterals?: boolean | undefined;
  /** Ends each statement with a comment of tags, which the server's own logs then show. */
  readonly sqlcommenter?: SqlCommenterOptions | undefined;
}

function check(options: OtelOptions): void {
  checkOptions('Tracing', options, ['tracerProvider', 'meterProvider', 'rawLiterals', 'sqlcommenter']);
  if (options.sqlcommenter !== undefined) checkCommenter(options.sqlcommenter);
}

function observe(engine: Engine, options: OtelOptions, db?: Database): () => void {
  const { tracerProvider = trace, meterProvider = metrics, rawLiterals = false, sqlcommenter } = options;
  const tracing = new Tracing(tracerProvider.getTracer(SCOPE), engine, rawLiterals);
  const removers = [...tracing.listenToEngine(), ...measure(meterProvider.getMeter(SCOPE), engine)];
  if (sqlcommenter) removers.push(addComments(engine, sqlcommenter, (statement) => tracing.spanOf(statement)));
  if (db) tracing.listenToSessions(db);
  return () => {
    for (const remove of removers) remove();
  };
}

/** Makes a span for each transaction, flush and statement of a database, and metrics. None holds a parameter's value. */
export function otel(options: OtelOptions = {}): Plugin {
  check(options);
  return definePlugin({
    name: 'otel',
    setup: (registry) => registry.add(connectHooks, (db) => observe(db.engine, options, db)),
  });
}

/** Does as `otel` for an engine that is used without the ORM. Returns the function that stops it. */
export function traceEngine(engine: Engine, options: OtelOptions = {}): () => void {
  check(options);
  return observe(engine, options);
}
