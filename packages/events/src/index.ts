export { AthanorError } from './athanor-error.js';
export { Dispatcher, type Listener, type ListenOptions } from './dispatcher.js';
export { dispatcher, type EventSources, type EventsOf, listen, provideDispatcher } from './listen.js';
