import { findUndocumented } from './api/undocumented.mjs';
import { root } from './pnpm.mjs';

const problems = findUndocumented(root);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
