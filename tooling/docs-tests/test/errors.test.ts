import { describe, expect, it } from 'vitest';
import { errorCodesIn } from '../src/error-codes.js';
import { filesIn, PACKAGES, read } from '../src/pages.js';

describe('the page of errors', () => {
  const inSource = PACKAGES.flatMap((folder) => filesIn(`${folder}/src`, '.ts')).flatMap((path) =>
    errorCodesIn(read(path)),
  );
  const listed = [...read('docs/errors.md').matchAll(/^\| `([A-Z0-9_]+)` \| \S.* \| \S.* \|$/gm)].map(
    ([, code]) => code!,
  );

  it('gives every code a cause and a mend', () => {
    expect([...new Set(inSource)].filter((code) => !listed.includes(code))).toEqual([]);
  });

  it('lists no code that is gone, and none twice', () => {
    expect(listed.filter((code, index) => !inSource.includes(code) || listed.indexOf(code) !== index)).toEqual([]);
  });

  it('is compared with the codes that are made, and not those that are only looked for', () => {
    const source = `
      class Late extends Base { static code = 'LATE'; constructor(code = 'BY_DEFAULT') { super('OWN_CODE'); } }
      if (cause.code === 'ENOENT') throw new FileError(known ? 'ONE' : 'OTHER', new Set(['SELECT']));
      process.emitWarning('text', { code: 'A_WARNING' });`;
    expect(errorCodesIn(source)).toEqual(['LATE', 'BY_DEFAULT', 'OWN_CODE', 'ONE', 'OTHER', 'A_WARNING']);
  });
});
