import { log, logOutage, setLogLevel } from './log';

function linesOf(work: () => void) {
  const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    work();
    return write.mock.calls.map(([line]) => String(line));
  } finally {
    write.mockRestore();
  }
}

afterEach(() => setLogLevel('info'));

it('writes one line of JSON with the time, the level by name, the message and the fields', () => {
  const message = 'Two\nlines, "quoted", 100%s';
  const [line, ...others] = linesOf(() => log('warn', message, { rows: 3, user: undefined }));
  expect(others).toEqual([]);
  expect(line).toMatch(/^[^\n]*\n$/);
  expect(JSON.parse(line)).toEqual({
    time: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/),
    level: 'warn',
    message,
    rows: 3,
  });
});

it('leaves out what is below the level', () => {
  setLogLevel('warn');
  const lines = linesOf(() => {
    for (const level of ['info', 'warn', 'error'] as const) log(level, 'Something');
  });
  expect(lines.map((line) => JSON.parse(line).level)).toEqual(['warn', 'error']);
});

it('reports a recurring failure once', () => {
  const lines = linesOf(() => {
    for (let retry = 0; retry < 3; retry++) logOutage('calling a server', new Error('Refused'));
  });
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { message: 'Error while calling a server', error: 'Refused' },
  ]);
});
