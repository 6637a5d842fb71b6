import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A relay on loopback, between a test's client and its server, that breaks connections on demand. */
export interface FaultProxy {
  /** The server's URL, by way of the relay. */
  readonly url: string;
  /** Breaks the next connection that sends `text`: before the server has it, or once the server has answered it. */
  cutAt(text: string, when: 'request' | 'answer'): void;
  /** Drops the open connections without telling their clients, as a firewall does. What these send next is refused, or ignored. */
  forget(reaction: 'reset' | 'silence'): void;
  close(): Promise<void>;
}

interface Pair {
  readonly client: Socket;
  readonly server: Socket;
  forgotten?: 'reset' | 'silence';
  doomed?: boolean;
}

export async function startFaultProxy(serverUrl: string): Promise<FaultProxy> {
  const target = new URL(serverUrl);
  const pairs = new Set<Pair>();
  let trap: { readonly text: string; readonly when: 'request' | 'answer' } | undefined;
  const cut = (pair: Pair): void => {
    pair.client.destroy();
    pair.server.destroy();
    pairs.delete(pair);
  };

  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    const pair: Pair = { client, server };
    pairs.add(pair);
    client.on('error', () => {}).on('close', () => cut(pair));
    server.on('error', () => {}).on('close', () => pair.forgotten || client.end());
    server.on('data', (data) => (pair.doomed ? cut(pair) : client.write(data)));
    client.on('data', (data) => {
      if (pair.forgotten) return pair.forgotten === 'reset' && client.resetAndDestroy();
      const sprung = trap && data.includes(trap.text) ? trap : undefined;
      if (sprung) trap = undefined;
      pair.doomed ||= sprung !== undefined;
      return sprung?.when === 'request' ? cut(pair) : server.write(data);
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');

  return {
    url: Object.assign(new URL(target), { host: `127.0.0.1:${(relay.address() as AddressInfo).port}` }).href,
    cutAt(text, when): void {
      trap = { text, when };
    },
    forget(reaction): void {
      for (const pair of pairs) {
        pair.forgotten = reaction;
        pair.server.destroy();
      }
    },
    async close(): Promise<void> {
      for (const pair of pairs) cut(pair);
      await once(relay.close(), 'close');
    },
  };
}
