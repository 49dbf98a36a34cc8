import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { OpenFile } from '@almagest/formats';
import { readAnswer } from './answers';
import { isRefusal, PassingFault, TimeoutFault } from './faults';

async function read(text: string, status = 200) {
  const body = await OpenFile.holding(Readable.from([Buffer.from(text)]));
  try {
    const answer = { status, body, location: undefined, retrySeconds: undefined };
    const { fields, rows } = await readAnswer(answer, 'SELECT', tmpdir());
    return { type: fields[0].type, cells: (await Readable.from(rows()).toArray()).flat(2) };
  } finally {
    await body.close();
  }
}

function faultOf(text: string, status: number) {
  return read(text, status).catch((error: Error) => {
    if (error instanceof TimeoutFault) return ['timeout', error.message];
    return [
      error instanceof PassingFault ? 'passing' : isRefusal(error) && 'refusal',
      error.message,
    ];
  });
}

const info = (message: string) => `<INFO name="QUERY_STATUS" value="ERROR">${message}</INFO>`;
const failure = (message: string) => `<VOTABLE><RESOURCE>${info(message)}</RESOURCE></VOTABLE>`;

function table(cells: string[], type = 'datatype="char" arraysize="*"', after = '') {
  const rows = cells.map((cell) => `<TR>\n<TD>${cell}</TD>\n</TR>\n`).join('');
  return `<?xml version="1.0"?>\n<VOTABLE><RESOURCE><TABLE>\n<FIELD ${type} name="a"/>\n<DATA><TABLEDATA>${rows}</TABLEDATA></DATA></TABLE>${after}</RESOURCE></VOTABLE>`;
}

it.each([
  [500, failure('a &lt; b &#x27;c&#39;'), 'passing', "status 500: a < b 'c'."],
  [500, '<html><script>x<y</script><b>No disk</b> left</html>', 'passing', '500: No disk left.'],
  [500, 'if a<b\n\x1b[2Jfails', 'passing', '500: if a<b [2Jfails.'],
  [503, 'Timeout of the queue', 'passing', 'status 503'],
  [200, 'Down for maintenance', 'passing', 'no VOTable: Down for maintenance.'],
  [
    200,
    failure('No column, see ?a=1&b=2'),
    'refusal',
    'refuses "SELECT": No column, see ?a=1&b=2.',
  ],
  [400, failure('ORA-00972: identifier is too long'), 'refusal', 'ORA-00972'],
  [400, failure('in [n &amp;lt; 3]'), 'refusal', 'in [n < 3]'],
  [404, '<h1>Not Found</h1>', 'refusal', 'Not Found. Is this the URL of a TAP service?'],
  [408, '', 'timeout', 'status 408.'],
  [400, failure('ORA-01013: user requested cancel'), 'timeout', 'ORA-01013'],
  [500, 'canceling statement due to statement timeout', 'timeout', 'canceling'],
  [
    200,
    table(['x'], undefined, info('The query ran longer than its limit')),
    'timeout',
    'ran longer',
  ],
])('reads status %i with %j as a %s fault', async (status, text, kind, message) => {
  expect(await faultOf(text, status)).toEqual([kind, expect.stringContaining(message)]);
});

it('takes no beginning of a table for the whole', async () => {
  const whole = table(['<![CDATA[a]]>b]]>', '<![CDATA[é]]>']);
  for (let length = 0; length < whole.length; length++)
    await expect(read(whole.slice(0, length))).rejects.toThrow(PassingFault);
});

it('reads text that was not escaped, in a document of many chunks', async () => {
  const texts = [
    'a]]>b',
    'bell\x07',
    '<&> "é"\r\n\u0085\u2028',
    info('no error'),
    '星'.repeat(50_000),
  ];
  const cells = [...texts, ...texts];
  expect((await read(table(cells.map((text) => `<![CDATA[${text}]]>`)))).cells).toEqual(cells);
});

it('leaves a well-formed document as it is', async () => {
  expect((await read(table(['<![CDATA[a]]]]><![CDATA[>b]]>']))).cells).toEqual(['a]]>b']);
});

it('reads the type longlong', async () => {
  expect(await read(table(['7'], 'datatype="longlong"'))).toEqual({ type: 'long', cells: ['7'] });
});
