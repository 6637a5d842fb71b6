export { type SignalsOptions, signalOf, signals, signalsManager } from './manager.js';
