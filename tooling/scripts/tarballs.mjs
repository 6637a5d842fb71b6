// Packs the named packages and those that they need: `npm run tarballs -- orm sqlite --out ../app/vendor`.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { pack, withDependencies } from './pack.mjs';
import { build, installLocked, root } from './pnpm.mjs';

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ allowPositionals: true, options: { out: { type: 'string' } } });
    if (positionals.length === 0) throw new Error('Name the packages, as in: npm run tarballs -- orm sqlite');
    // npm runs a script in the root, and tells where it was called from.
    const folder = values.out ? resolve(process.env.INIT_CWD ?? '.', values.out) : resolve(root, 'tarballs');
    return { members: withDependencies(positionals), folder };
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

const { members, folder } = readArguments();
installLocked();
build(...members.map(({ manifest }) => manifest.name));
pack(members, folder);
