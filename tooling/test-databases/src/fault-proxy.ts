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
  /** How often `work` waits for the server. Answers are held until the client falls silent, as on a slow network. */
  roundTrips(work: () => Promise<unknown>): Promise<number>;
  close(): Promise<void>;
}

interface Pair {
  readonly client: Socket;
  readonly server: Socket;
  forgotten?: 'reset' | 'silence';
  doomed?: boolean;
  /** The answers that are being held. */
  held?: Buffer[] | undefined;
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

  let trips: number | undefined;
  // A client in this process has sent all that it can without an answer by the time a timer fires.
  const hold = (pair: Pair): void => {
    trips!++;
    pair.held = [];
    setTimeout(() => {
      setImmediate(() => {
        for (const data of pair.held!) pair.client.write(data);
        pair.held = undefined;
      });
    }, 5);
  };

  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    const pair: Pair = { client, server };
    pairs.add(pair);
    client.on('error', () => {}).on('close', () => cut(pair));
    server.on('error', () => {}).on('close', () => pair.forgotten || client.end());
    server.on('data', (data) => {
      if (pair.doomed) cut(pair);
      else if (pair.held) pair.held.push(data);
      else client.write(data);
    });
    client.on('data', (data) => {
      if (pair.forgotten) return pair.forgotten === 'reset' && client.resetAndDestroy();
      if (trips !== undefined && !pair.held) hold(pair);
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
    async roundTrips(work): Promise<number> {
      trips = 0;
      try {
        await work();
        return trips;
      } finally {
        trips = undefined;
      }
    },
    async close(): Promise<void> {
      for (const pair of pairs) cut(pair);
      await once(relay.close(), 'close');
    },
  };
}
