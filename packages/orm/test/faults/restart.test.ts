import { ConnectionError } from '@athanor/orm';
import { missingPackages, startMariadb, startMysql, startPostgres } from '@athanor/test-databases';
import { expect, it, onTestFinished } from 'vitest';
import { expectRecovered, expectUndone, openBank, pay, resetBank } from './bank.js';

// SIGQUIT is PostgreSQL's crash: it ends the backends too, and leaves recovery to the next start.
const SERVERS = [
  ['postgresql', startPostgres, 'SIGQUIT'],
  ['mariadb-server', startMariadb, 'SIGKILL'],
  ['mysql-server', startMysql, 'SIGKILL'],
];

for (const [name, start, crash] of SERVERS) {
  it.skipIf(missingPackages([name]).length > 0)(
    `a crash and restart of ${name} keeps just what was committed`,
    async () => {
      const server = await start(name === 'postgresql' ? {} : { 'innodb-flush-log-at-trx-commit': '1' });
      onTestFinished(() => server.remove());
      await resetBank(server.url);
      const db = openBank(server.url, { poolSize: 3 });
      await Promise.all([1, 2, 3].map(() => db.engine.ready()));
      await using session = db.session();
      const payment = await pay(session);
      await session.flush();

      await server.stop(crash);
      await expect(db.transaction(pay)).rejects.toThrow(ConnectionError);
      await expect(session.commit()).rejects.toThrow(ConnectionError);
      expectUndone(payment);
      await server.start();
      await expectRecovered(db, server.url);
    },
  );
}
