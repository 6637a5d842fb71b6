import { serve } from '@hono/node-server';
import { createServer } from 'vite';

// By default Vite leaves packages to Node. With --inline it evaluates Athanor itself, as it does for a linked package.
const ssr = process.argv.includes('--inline') ? { noExternal: [/^@athanor\//] } : {};
const vite = await createServer({ appType: 'custom', server: { middlewareMode: true, ws: false }, ssr });

serve({
  hostname: '127.0.0.1',
  port: Number(process.env.PORT),
  fetch: async (request) => (await vite.ssrLoadModule('/entry.ts')).app.fetch(request),
});
