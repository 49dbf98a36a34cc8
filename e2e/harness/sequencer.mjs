import Sequencer from '@jest/test-sequencer';

const LONGEST_FIRST = ['/e2e/operating/', '/e2e/portal/', '/e2e/', '/'];

const rank = ({ path }) => LONGEST_FIRST.findIndex((folder) => path.includes(folder));

/** In a fresh clone jest goes by file size, and a short file that runs for minutes ends alone. */
export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => rank(a) - rank(b));
  }
}
