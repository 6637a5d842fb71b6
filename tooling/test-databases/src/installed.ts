import { findGalera } from './galera-cluster.js';
import { findMysql } from './mysql-servers.js';
import { findPostgresBinary } from './postgres-server.js';
import { findBinary } from './server-process.js';

const FINDERS = {
  postgresql: () => findPostgresBinary('initdb'),
  'mariadb-server': () => findBinary('mariadbd'),
  'mysql-server': findMysql,
  pgbouncer: () => findBinary('pgbouncer'),
  'galera-4': findGalera,
  rsync: () => findBinary('rsync'),
  lsof: () => findBinary('lsof'),
};

/** Those of some packages whose programs cannot be found. */
export function missingPackages(names: readonly (keyof typeof FINDERS)[]): string[] {
  return names.filter((name) => !FINDERS[name]());
}
