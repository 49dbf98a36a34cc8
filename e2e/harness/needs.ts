// A test that needs an outside program or data set says so. Where that is missing the test is
// skipped, and summary-reporter.cjs says why. With CI=true a skip fails the run.
import type { DataSetName } from './outside-data';
import type { ProgramName } from './programs';
import { shared } from './shared';

export type Need = ProgramName | DataSetName;

function needing<Runner extends jest.Describe | jest.It>(runner: Runner, needs: Need[]) {
  const missing = needs.filter((need) => need in shared.missing);
  if (missing.length === 0) return runner;
  // The reporter reads this from the title.
  const marked =
    (declare: CallableFunction) =>
    (title: string, ...rest: unknown[]) =>
      declare(`${title} [needs ${missing.join(', ')}]`, ...rest);
  const each = (table: unknown[]) => marked(runner.skip.each(table));
  return Object.assign(marked(runner.skip), { each }) as unknown as Runner;
}

export const describeWith = (...needs: Need[]) => needing(describe, needs);
export const itWith = (...needs: Need[]) => needing(it, needs);
