import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

function runStep(program: string) {
  const progress = new URL('../progress.mjs', import.meta.url);
  const script = `import { step } from '${progress}'; await step('Compiling', ['--eval', "${program}"]); console.log('next');`;
  return spawnSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' });
}

it('shows one line for a step that succeeds, and none of its output', () => {
  const { status, stdout, stderr } = runStep("console.log('warning: unused'); console.error('note')");
  expect([status, stdout]).toEqual([0, 'next\n']);
  expect(stderr).toMatch(/^Compiling \.* \d+ s\n$/);
});

it('shows all the output of a step that fails, and stops', () => {
  const { status, stdout, stderr } = runStep(
    "console.log('cc main.c'); console.error('no header'); process.exitCode = 3",
  );
  expect([status, stdout]).toEqual([3, '']);
  for (const text of ['failed', 'cc main.c', 'no header']) expect(stderr).toContain(text);
});
