export { application as default } from '@athanor/presets/tsup';
