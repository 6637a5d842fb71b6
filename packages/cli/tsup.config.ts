import { preset } from '@athanor/presets/tsup';

export default { ...preset, entry: ['src/index.ts', 'src/bin.ts'], dts: { entry: 'src/index.ts' } };
