import { existsSync } from 'node:fs';
import { startMariadb } from './mysql-servers.js';
import { plainSql } from './plain-sql.js';
import { freePort, type ThrowAwayServer } from './server-process.js';

const PROVIDERS = ['/usr/lib/galera/libgalera_smm.so', '/usr/lib64/galera-4/libgalera_smm.so'];

export const findGalera = (): string | undefined => PROVIDERS.find(existsSync);

/** Starts a Galera cluster with every address on loopback. The caller removes the nodes. */
export async function startGalera(size: number): Promise<ThrowAwayServer[]> {
  const nodes: ThrowAwayServer[] = [];
  const address = async (): Promise<string> => `127.0.0.1:${await freePort()}`;
  const members: string[] = [];
  try {
    for (let index = 0; index < size; index++) {
      const [group, increments, snapshots] = [await address(), await address(), await address()];
      const node = await startMariadb({
        'wsrep-on': 'ON',
        'wsrep-provider': findGalera() ?? 'libgalera_smm.so',
        'wsrep-cluster-name': 'athanor',
        // With no members, it founds the cluster.
        'wsrep-cluster-address': `gcomm://${members.join(',')}`,
        'wsrep-node-name': `node${index}`,
        'wsrep-node-address': group,
        'wsrep-provider-options': `gmcast.listen_addr=tcp://${group};ist.recv_addr=${increments};ist.recv_bind=${increments};gcache.size=64M`,
        'wsrep-sst-method': 'rsync',
        'wsrep-sst-receive-address': snapshots,
        // A read waits until its node has applied what the others have committed.
        'wsrep-sync-wait': '1',
        'binlog-format': 'ROW',
        'innodb-autoinc-lock-mode': '2',
      });
      if (!node || !(await isClustered(node, nodes))) throw new Error('MariaDB with Galera is not installed.');
      members.push(group);
    }
  } catch (error) {
    for (const node of nodes.reverse()) await node.remove();
    throw error;
  }
  return nodes;
}

async function isClustered(node: ThrowAwayServer, nodes: ThrowAwayServer[]): Promise<boolean> {
  const size = nodes.push(node);
  return Number((await plainSql(node.url, "show status like 'wsrep_cluster_size'"))[0]?.[1]) === size;
}
