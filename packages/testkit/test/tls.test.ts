import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine, sql } from '@athanor/core';
import { mysql } from '@athanor/mysql';
import { postgres } from '@athanor/postgres';
import { describeDatabases, plainSql, startMariadb, startPostgres } from '@athanor/test-databases';
import { expect, it, onTestFinished } from 'vitest';

const PASSWORD = 'p@ss/w#rd?%é';

/** A self-signed certificate for a name that is not the server's, in a folder that the server's account can read. */
function certificate() {
  const folder = mkdtempSync(join(tmpdir(), 'athanor-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  chmodSync(folder, 0o755);
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const made = spawnSync('openssl', [
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-nodes',
    '-subj',
    '/CN=db.invalid',
    '-keyout',
    key,
    '-out',
    cert,
  ]);
  if (made.status !== 0) return undefined;
  if (process.getuid() === 0) chownSync(key, Number(spawnSync('id', ['-u', 'nobody']).stdout), 0);
  return { folder, key, cert };
}

/** Whether a connection is encrypted, or the code of its error. */
async function outcome(dialect, query) {
  await using engine = createEngine({ dialect });
  return await engine.execute(query).then(
    ([row]) => Boolean(Object.values(row).at(-1)),
    (error) => error.code,
  );
}

const loginAs = (url) => url.replace(/\/\/\w+@/, `//app:${encodeURIComponent(PASSWORD)}@`);

it('gives each sslmode of a PostgreSQL URL its usual meaning, and decodes its password', async ({ skip }) => {
  const { folder, key, cert } = certificate() ?? skip('openssl is not installed');
  const rules = join(folder, 'hba.conf');
  writeFileSync(rules, 'host all app 127.0.0.1/32 scram-sha-256\nhost all postgres 127.0.0.1/32 trust\n');
  const server =
    (await startPostgres({ ssl: 'on', ssl_key_file: key, ssl_cert_file: cert, hba_file: rules })) ??
    skip('PostgreSQL is not installed');
  onTestFinished(() => server.remove());
  await plainSql(server.url, `create role app login password '${PASSWORD}'`);
  const tried = (query, options) =>
    outcome(
      postgres(`${loginAs(server.url)}?${query}`, options),
      sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`,
    );

  expect([await tried('sslmode=disable'), await tried('sslmode=prefer'), await tried('sslmode=require')]).toEqual([
    false,
    true,
    true,
  ]);
  expect([await tried('sslmode=verify-ca'), await tried(`sslmode=verify-ca&sslrootcert=${cert}`)]).toEqual([
    'CONNECTION_FAILED',
    true,
  ]);
  expect([await tried(`sslmode=verify-full&sslrootcert=${cert}`), await tried('', { tls: true })]).toEqual([
    'CONNECTION_FAILED',
    'CONNECTION_FAILED',
  ]);
  expect(
    await tried('sslmode=disable', { tls: { ca: readFileSync(cert), checkServerIdentity: () => undefined } }),
  ).toBe(true);

  for (const query of ['ssl=no-verify', 'sslMode=REQUIRE', 'sslaccept=accept_invalid_certs', 'channel_binding=require'])
    expect(await tried(query), query).toBe(true);
  // This account is let in on trust, so the server has proved nothing.
  expect(await outcome(postgres(`${server.url}?channel_binding=require`), sql`select true`)).toBe('CONNECTION_FAILED');
});

it('gives each ssl-mode of a MySQL URL its usual meaning, and decodes its password', async ({ skip }) => {
  const { key, cert } = certificate() ?? skip('openssl is not installed');
  const server = (await startMariadb({ 'ssl-key': key, 'ssl-cert': cert })) ?? skip('MariaDB is not installed');
  onTestFinished(() => server.remove());
  await plainSql(server.url, `grant all on *.* to 'app'@'127.0.0.1' identified by '${PASSWORD}'`);
  const tried = (query, options) =>
    outcome(mysql(`${loginAs(server.url)}?${query}`, options), sql`show session status like 'Ssl_cipher'`);

  expect([await tried('ssl-mode=DISABLED'), await tried('ssl-mode=PREFERRED'), await tried('sslmode=require')]).toEqual(
    [false, true, true],
  );
  expect([await tried('ssl-mode=VERIFY_CA'), await tried(`ssl-mode=VERIFY_CA&ssl-ca=${cert}`)]).toEqual([
    'CONNECTION_FAILED',
    true,
  ]);
  expect([await tried(`ssl-mode=VERIFY_IDENTITY&ssl-ca=${cert}`), await tried('', { tls: true })]).toEqual([
    'CONNECTION_FAILED',
    'CONNECTION_FAILED',
  ]);
});

describeDatabases(
  'a URL that asks for TLS',
  (scratch) => {
    const open = (query) => ({ postgres, mysql })[scratch.kind](`${scratch.url}?${query}`);
    const isEncrypted = {
      postgres: sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`,
      mysql: sql`show session status like 'Ssl_cipher'`,
    };

    it.each([
      ...[
        'sslmode=require',
        'ssl-mode=REQUIRED',
        'sslMode=VERIFY_IDENTITY',
        'ssl=true',
        'ssl=1',
        'tls=true',
        'tls=skip-verify',
      ],
      ...[
        'useSSL=true',
        'requireSSL=true',
        'sslaccept=strict',
        'ssl={"rejectUnauthorized":true}',
        'sslmode=disable&useSSL=true',
      ],
    ])('by %s is never sent in the clear', async (query) => {
      expect([true, 'CONNECTION_FAILED']).toContain(await outcome(open(query), isEncrypted[scratch.kind]));
    });

    it.each([
      'tls=custom',
      'trustCertificateKeyStoreUrl=file:x',
      'gssencmode=require',
      'sslfactory=a.B',
      'a=b;ssl=true',
    ])('by %s is refused', (query) =>
      expect(() => open(query)).toThrow(expect.objectContaining({ code: 'INVALID_URL' })),
    );
  },
  ['postgres', 'mysql'],
);
