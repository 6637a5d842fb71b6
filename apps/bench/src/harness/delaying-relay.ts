import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A relay on loopback that makes a server seem some way off. */
export interface DelayingRelay {
  /** The server's URL, by way of the relay. */
  readonly url: string;
  /**
   * The length so far of the longest chain of requests in which each was sent after the answer to the one before.
   * Requests that are under way together, on one connection or on several, count once.
   */
  readonly roundTrips: number;
  close(): void;
}

/** Runs tasks in order, each after a delay. It polls, since a timer may be a whole millisecond off. */
function delayLine(delay: number): (task: () => void) => void {
  const waiting: { due: number; task: () => void }[] = [];
  function poll(): void {
    while (waiting[0] && waiting[0].due <= performance.now()) waiting.shift()!.task();
    if (waiting.length > 0) setImmediate(poll);
  }
  return (task) => {
    if (waiting.push({ due: performance.now() + delay, task }) === 1) setImmediate(poll);
  };
}

/** Holds back all that clients send for `delay` milliseconds, so that each round trip takes that much longer. */
export async function startDelayingRelay(serverUrl: string, delay: number): Promise<DelayingRelay> {
  const target = new URL(serverUrl);
  const later = delayLine(delay);
  const sockets: Socket[] = [];
  let answered = 0;

  const relay = createServer({ noDelay: true }, (client) => {
    const port = Number(target.port || (target.protocol.startsWith('postgres') ? 5432 : 3306));
    const server = connect({ port, host: target.hostname, noDelay: true });
    sockets.push(client, server);
    let asked = 0;
    client.on('data', (data) => {
      const position = answered + 1;
      later(() => {
        asked = position;
        server.write(data);
      });
    });
    server.on('data', (data) => {
      answered = Math.max(answered, asked);
      client.write(data);
    });
    // The contender reports a broken connection.
    client.on('error', () => {}).on('close', () => later(() => server.end()));
    server.on('error', () => {}).on('close', () => client.end());
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');

  return {
    url: Object.assign(new URL(target), { host: `127.0.0.1:${(relay.address() as AddressInfo).port}` }).href,
    get roundTrips() {
      return answered;
    },
    close() {
      for (const socket of sockets) socket.destroy();
      relay.close();
    },
  };
}
