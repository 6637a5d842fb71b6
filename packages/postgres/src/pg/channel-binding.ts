import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { ConnectionError } from '@athanor/core';

/** The part of `pg.Client` that is extended. */
export type PgClientClass = new (config: object) => { readonly connection: EventEmitter & { readonly stream: Socket } };

/** pg binds the channel only if the server offers to. This client gives no password, and takes no login, without that. */
export function boundClientClass(Client: PgClientClass): PgClientClass {
  return class BoundClient extends Client {
    constructor(config: object) {
      super(config);
      const { connection } = this;
      let proven = false;
      const refuse = (): void => {
        connection.stream.destroy();
        connection.removeAllListeners('readyForQuery');
        const mend = 'It needs TLS and a scram-sha-256 password. Or use sslmode=verify-full in its place.';
        connection.emit(
          'error',
          new ConnectionError(`The URL requires channel binding, which the server did not offer. ${mend}`),
        );
      };
      // These come before pg's own listeners, which it adds as it connects.
      connection
        .on('authenticationCleartextPassword', refuse)
        .on('authenticationMD5Password', refuse)
        .on('authenticationSASL', ({ mechanisms }) => mechanisms.includes('SCRAM-SHA-256-PLUS') || refuse())
        .on('authenticationSASLFinal', () => {
          proven = true;
        })
        .on('authenticationOk', () => proven || refuse())
        .prependOnceListener('readyForQuery', () => proven || refuse());
    }
  };
}
