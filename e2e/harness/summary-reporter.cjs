const { relative } = require('node:path');

/** For each thing that was missing, the number of tests that it cost in each file. */
function skipsByNeed(testResults) {
  const skips = new Map();
  for (const { testFilePath, testResults: tests } of testResults) {
    const file = relative(process.cwd(), testFilePath);
    for (const { fullName } of tests) {
      const marks = [...fullName.matchAll(/\[needs ([^\]]+)\]/g)];
      for (const need of new Set(marks.flatMap(([, needs]) => needs.split(', ')))) {
        const files = skips.get(need) ?? new Map();
        skips.set(need, files.set(file, (files.get(file) ?? 0) + 1));
      }
    }
  }
  return skips;
}

function explainSkips(testResults) {
  const { missing } = JSON.parse(process.env.ALMAGEST_E2E ?? '{}');
  return [...skipsByNeed(testResults)].flatMap(([need, files]) => [
    `Skipped for lack of ${need}:`,
    ...[...files].map(([file, count]) => `  ${count} in ${file}`),
    `  To run them: ${missing[need]}`,
    '',
  ]);
}

/** Ends a run with what was skipped and why, and one plain line. With CI=true a skip fails it. */
module.exports = class SummaryReporter {
  onRunComplete(_, results) {
    const failed = results.numFailedTests + results.numRuntimeErrorTestSuites;
    this.skipped = results.numPendingTests;
    const totals = `${results.numPassedTests} passed, ${failed} failed, ${this.skipped} skipped`;
    process.stdout.write(['', ...explainSkips(results.testResults), totals, ''].join('\n'));
  }

  getLastError() {
    if (process.env.CI !== 'true' || !this.skipped) return undefined;
    process.stderr.write('With CI=true, no test may be skipped.\n');
    return new Error('Tests were skipped');
  }
};
