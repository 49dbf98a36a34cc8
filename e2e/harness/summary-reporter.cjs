/** Ends a run with one plain line, and with CI=true fails it if anything was skipped. */
module.exports = class SummaryReporter {
  onRunComplete(_, { numPassedTests, numFailedTests, numRuntimeErrorTestSuites, numPendingTests }) {
    const failed = numFailedTests + numRuntimeErrorTestSuites;
    process.stdout.write(
      `${numPassedTests} passed, ${failed} failed, ${numPendingTests} skipped\n`,
    );
    this.skipped = numPendingTests;
  }

  getLastError() {
    if (process.env.CI !== 'true' || !this.skipped) return undefined;
    process.stderr.write('With CI=true, no test may be skipped.\n');
    return new Error('Tests were skipped');
  }
};
