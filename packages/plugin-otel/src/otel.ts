import { checkOptions, connectHooks, definePlugin, type Engine, type Plugin } from '@athanor/orm';
import { type Tracer, type TracerProvider, trace } from '@opentelemetry/api';
import { Tracing } from './tracing.js';

/** The options of `otel` and `traceEngine`. */
export interface OtelOptions {
  /** Where spans go. The default is the provider that is registered for the process. */
  readonly tracerProvider?: TracerProvider | undefined;
}

function tracerFor(options: OtelOptions): Tracer {
  checkOptions('Tracing', options, ['tracerProvider']);
  return (options.tracerProvider ?? trace).getTracer('@athanor/plugin-otel');
}

/** Makes a span for each transaction, flush and statement of a database. No span holds a parameter's value. */
export function otel(options: OtelOptions = {}): Plugin {
  const tracer = tracerFor(options);
  return definePlugin({
    name: 'otel',
    setup: (registry) =>
      registry.add(connectHooks, (db) => {
        const tracing = new Tracing(tracer, db.engine);
        tracing.listenToEngine();
        tracing.listenToSessions(db);
      }),
  });
}

/** Traces the transactions and statements of an engine that is used without the ORM. Returns the function that stops it. */
export function traceEngine(engine: Engine, options: OtelOptions = {}): () => void {
  const removers = new Tracing(tracerFor(options), engine).listenToEngine();
  return () => {
    for (const remove of removers) remove();
  };
}
