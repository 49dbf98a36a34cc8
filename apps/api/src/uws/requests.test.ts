import { RequestParameters } from '../http/parameters';
import {
  asksForDeletion,
  readFilter,
  readJobIds,
  readJobUpdate,
  readLimitsChange,
  readNewJob,
  readPhaseChange,
  readWait,
} from './requests';

const sent = (query: string) => new RequestParameters({ url: `?${query}`, body: undefined });

describe('a new job', () => {
  it("keeps the query's parameters apart from those that steer the job", () => {
    expect(readNewJob(sent('QUERY=q&RUNID=r&PHASE=run&EXECUTIONDURATION=600.0&ACTION=x'))).toEqual({
      parameters: { query: 'q', runid: 'r' },
      files: new Map(),
      limits: { executionDuration: 600 },
      phaseChange: 'RUN',
    });
  });

  it.each(['', 'phase=PENDING'])('does not start with %j', (query) => {
    expect(readNewJob(sent(query)).phaseChange).toBeUndefined();
  });

  it('cannot be aborted at once', () => {
    expect(() => readNewJob(sent('phase=ABORT'))).toThrow('PHASE must be RUN or PENDING');
  });
});

describe('a change of a job', () => {
  it('can set parameters, limits and the phase together', () => {
    expect(readJobUpdate(sent('maxrec=5&executionduration=0&phase=abort'))).toMatchObject({
      parameters: { maxrec: '5' },
      limits: { executionDuration: 0 },
      phaseChange: 'ABORT',
    });
  });

  it('is a deletion only with ACTION=DELETE', () => {
    expect(['action=delete', ''].map((query) => asksForDeletion(sent(query)))).toEqual([
      true,
      false,
    ]);
    expect(() => asksForDeletion(sent('action=remove'))).toThrow('ACTION must be DELETE');
  });

  it('needs the parameter that its route is named for', () => {
    expect(() => readPhaseChange(sent(''))).toThrow('PHASE is missing');
    expect(() => readLimitsChange(sent(''))).toThrow('EXECUTIONDURATION or DESTRUCTION is missing');
  });
});

describe('a time', () => {
  const destruction = (text: string) => readLimitsChange(sent(`destruction=${text}`)).destroyAt;

  it.each([
    ['2030-01-31', '2030-01-31T00:00:00.000Z'],
    ['2030-01-31T12:00', '2030-01-31T12:00:00.000Z'],
    ['2030-01-31%2012:00:01.5Z', '2030-01-31T12:00:01.500Z'],
    ['2030-01-31T12:00:00-10:00', '2030-01-31T22:00:00.000Z'],
    ['2030-01-31T12:00:00%2B02:00', '2030-01-31T10:00:00.000Z'],
    ['2030-01-31T12:00:00+02:00', '2030-01-31T10:00:00.000Z'],
  ])('%s is %s', (text, instant) => {
    expect(destruction(text)?.toISOString()).toBe(instant);
  });

  it.each(['', 'tomorrow', '31/01/2030', '2030-13-01', '2030-01-31T25:00'])(
    '%j is refused',
    (text) => {
      expect(() => destruction(text)).toThrow('DESTRUCTION must be a time');
    },
  );
});

it.each([
  ['', { seconds: 0 }],
  ['WAIT=5&PHASE=queued', { seconds: 5, phase: 'QUEUED' }],
  ['WAIT=-1', { seconds: Infinity }],
])('reads the wait in %j', (query, wait) => {
  expect(readWait(sent(query))).toEqual(wait);
});

it('filters a list by several phases, a time and a count', () => {
  expect(readFilter(sent('PHASE=error&PHASE=HELD&AFTER=2030-01-31&LAST=3'))).toEqual({
    phases: ['ERROR', 'HELD'],
    after: new Date(Date.UTC(2030, 0, 31)),
    last: 3,
  });
  expect(readFilter(sent(''))).toEqual({});
  expect(() => readFilter(sent('PHASE=DONE'))).toThrow('not "DONE"');
});

it('splits JOB_IDS at commas and spaces', () => {
  expect(readJobIds(sent('JOB_IDS=a,b,+c'))).toEqual(['a', 'b', 'c']);
});
