/**
 * The closing line for vitest's JSON report. A file that fails outside its tests counts as one failure, and so does
 * a run that fails outside its files, so that a failed run never reads "0 failed".
 */
export function tally(report, exitStatus) {
  let [passed, failed, skipped] = [0, 0, 0];
  for (const file of report?.testResults ?? []) {
    const count = (status) => file.assertionResults.filter((test) => test.status === status).length;
    passed += count('passed');
    failed += count('failed') || Number(file.status === 'failed');
    skipped += file.assertionResults.length - count('passed') - count('failed');
  }
  return `${passed} passed, ${failed || Number(exitStatus !== 0)} failed, ${skipped} skipped`;
}
