export { preset as default } from '@athanor/presets/tsup';
