import { startServer } from './server.js';

const { DATABASE_URL = 'sqlite::memory:', PORT = '3000' } = process.env;
const server = await startServer(DATABASE_URL, Number(PORT));
console.log(`Listening on ${server.url}`);
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close());
