/** The examples of a page, joined. */
export interface Program {
  /** Each line is where it is in the page, so a compiler's line numbers are the page's. */
  readonly source: string;
  /** The comments beside or directly below a `console.log`, which show what it prints. */
  readonly promised: readonly string[];
}

/** Joins the blocks that are marked `ts` and nothing more. A page with none has no program. */
export function programOf(markdown: string): Program | undefined {
  const promised: string[] = [];
  let language: string | undefined;
  let afterLog = false;
  const lines = markdown.split(/\r?\n/).map((line) => {
    const fence = /^\s*```(.*)$/.exec(line);
    if (fence) language = language === undefined ? fence[1] : undefined;
    const code = !fence && language === 'ts' ? line : '';
    afterLog = /^\s*console\.log\(/.test(code) || (afterLog && /^\s*\/\//.test(code));
    const comment = afterLog ? /(?:^\s*|; )\/\/ (.*)$/.exec(code)?.[1] : undefined;
    if (comment) promised.push(comment);
    return code;
  });
  // The root package holds the same modules under other names.
  const source = lines
    .join('\n')
    .replace(/ from 'athanor(?:\/([\w-]+))?'/g, (_, name = 'orm') => ` from '@athanor/${name}'`);
  return source.trim() ? { source, promised } : undefined;
}

const squeeze = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/(?<=[[{]) | (?=[\]}])/g, '')
    .trim();

/** The promises that the output does not keep, in their order and as whole lines. Spacing does not count. */
export function brokenPromises({ promised }: Program, output: string): string[] {
  const lines = output.split('\n');
  let next = 0;
  return promised.filter((promise) => {
    const wanted = squeeze(promise);
    for (let start = next; start < lines.length; start++) {
      // The console breaks a long value into several lines.
      for (let end = start + 1; end <= lines.length; end++) {
        const printed = squeeze(lines.slice(start, end).join(' '));
        if (!wanted.startsWith(printed)) break;
        if (printed !== wanted) continue;
        next = end;
        return false;
      }
    }
    return true;
  });
}
