export { preset as default } from './tooling/presets/vitest.mjs';
