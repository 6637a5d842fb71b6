// Installs Athanor as its users do, in scratch folders. Arguments go to vitest: `npm run test:install -- git-url`.
import { attempt, build, install } from './pnpm.mjs';

install();
build('./packages/*');
const config = '--config=tooling/install-tests/vitest.config.mjs';
process.exitCode = attempt('pnpm', ['exec', 'vitest', 'run', config, ...process.argv.slice(2)]);
