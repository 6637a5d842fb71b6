import { preset } from '@athanor/presets/tsup';

export default { ...preset, entry: ['src/index.ts', 'src/internal.ts'] };
