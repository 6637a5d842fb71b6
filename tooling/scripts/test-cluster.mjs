// The long runs, and those that need several servers. Arguments choose parts: `npm run test:cluster -- galera`.
import { attempt, install } from './pnpm.mjs';

const PARTS = {
  load: ['postgresql', 'mariadb-server'],
  replicas: ['postgresql'],
  pgbouncer: ['postgresql', 'pgbouncer'],
  galera: ['mariadb-server', 'galera-4', 'rsync', 'lsof'],
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) refuse(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
const parts = asked.length > 0 ? asked : Object.keys(PARTS);

install();
const { tsImport } = await import('tsx/esm/api');
const { missingPackages } = await tsImport('../test-databases/src/installed.ts', import.meta.url);
const missing = missingPackages([...new Set(parts.flatMap((part) => PARTS[part]))]).join(' ');
if (missing) refuse(`These packages are missing: ${missing}\nOn Debian: apt-get install ${missing}`);

// Every server is one that the run starts itself.
delete process.env.ATHANOR_TEST_POSTGRES_URL;
delete process.env.ATHANOR_TEST_MARIADB_URL;
delete process.env.ATHANOR_TEST_MYSQL_URL;
const config = '--config=packages/orm/cluster/vitest.config.mjs';
const failed = parts.filter((part) => attempt('pnpm', ['exec', 'vitest', 'run', config, `--mode=${part}`]) !== 0);
console.log(failed.length > 0 ? `Failed: ${failed.join(', ')}` : `Passed: ${parts.join(', ')}`);
process.exitCode = failed.length > 0 ? 1 : 0;
