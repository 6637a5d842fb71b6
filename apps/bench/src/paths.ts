// This file is bundled into dist/run.js alone, so paths are relative to that.
export const inDist = (path: string): URL => new URL(path, import.meta.url);
