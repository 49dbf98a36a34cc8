import { Readable } from 'node:stream';
import { OpenFile } from '@almagest/formats';
import { readEntries } from './entries';
import { readRows } from './rows';

const KNOWN = ['Large Program 3', 'ENG', 'C17'];

async function read(content: string | Buffer, ignored: string[] = []) {
  const file = await OpenFile.holding(Readable.from([Buffer.from(content)]));
  try {
    return readEntries(await readRows(file, {}), ignored, (name) => KNOWN.includes(name));
  } finally {
    await file.close();
  }
}

/** Each membership once, with a star for a PI. */
async function roles(content: string | Buffer, ignored?: string[]) {
  const { entries } = await read(content, ignored);
  return entries
    .flatMap(({ name, programs, piOf }) =>
      programs.map((program) => `${name} ${program}${piOf.includes(program) ? '*' : ''}`),
    )
    .sort();
}

const CLEAN = 'user,programs,pi\nu1,P1,yes\nu2,"P1, P2",no\n';

it.each([
  ['a clean file', CLEAN],
  [
    "Excel's UTF-8",
    `\uFEFFsep=;\r\nUser;Programs;PI;\r\nU1;P1;TRUE;\r\nu2;P1,P2;FALSE;\r\n;;;\r\n`,
  ],
  [
    "Excel's Unicode text",
    Buffer.from('\uFEFFuser\tprograms\tpi\nu1\tP1\tx\nu2\tP1;P2\t', 'utf16le'),
  ],
  ['a row for each membership', 'Role,Proposal ID,Login\nPI,P1,u1\nCo-I,P1,u2\n,P2,u2'],
  ['a column for each program', 'user name,program 1,program 2,pi_of\nu1,,,P1\nu2,P1,P2,'],
  ['line breaks in a cell', 'user,programs,pi\nu1,P1,P1\nu2,"P1\nP2",'],
  ['spaces between codes', 'user | programs | pi\nu1 | P1 | y\nu2 | P1 P2 | -'],
  ['a title, a comment and two lists joined', `Users, 2024\n\n${CLEAN}# more\nuser,programs,pi\n`],
])('reads %s', async (_, content) => {
  expect(await roles(content)).toEqual(['u1 P1*', 'u2 P1', 'u2 P2']);
});

it('keeps programs as they are written', async () => {
  expect(await roles('user;programs\nu1;0042, 1.10, 2024A/7, Large Program 3, ENG C17')).toEqual(
    ['0042', '1.10', '2024A/7', 'C17', 'ENG', 'Large Program 3'].map((name) => `u1 ${name}`),
  );
});

it('takes addresses as names once the other columns are ignored', async () => {
  const list = 'Name,E-mail,Phone,Programs\nFirst Observer,u1@example.org,1,P1';
  await expect(read(list)).rejects.toThrow(/^Line 1: .* not "Phone".*--ignore "Phone"/);
  await expect(read(list, ['phone'])).rejects.toThrow('"Name" and "E-mail" could each');
  expect(await roles(list, ['phone', 'name'])).toEqual(['u1@example.org P1']);
  await expect(read(CLEAN, ['phone'])).rejects.toThrow('no column "phone"');
});

it('says what it left out', async () => {
  expect((await read(`Semester A\n${CLEAN}#u3,P3,no`)).notes).toEqual([
    expect.stringMatching(/^Line 1 is above/),
    expect.stringMatching(/^Line 5 begins with #/),
  ]);
});

it.each([
  ['two words,P1,no', '"two words" cannot name a user'],
  [',P1,no', 'the name of the user is missing'],
  ['u3,P1,perhaps', 'the column pi must have yes, no'],
  ['u3,P1,P2', 'the column pi must have yes, no'],
  ['u3,,yes', 'the user is marked as a PI, but of no program'],
  ['u3,P1,no,P2', '"P2" is in a column that has no name'],
  ['u3,Large Program 4,no', '"Large Program 4" may be one program or several'],
  ['u3,2024 17,no', '"2024 17" may be one program or several'],
  ['u3,P\u200b1,no', '"P\u200b1" cannot name a program'],
  ['u3,"P1,no', 'a quote is not closed'],
])('refuses %s, with its line', async (line, message) => {
  const list = `user,programs,pi\n\nu1,"P1\nP2",no\n${line}\n`;
  await expect(read(list)).rejects.toThrow(`Line 5: ${message}`);
});

it('reports all mistakes at once', async () => {
  await expect(read('user\na b\nu1\nc d')).rejects.toThrow(/^Line 2: .*\nLine 4: /);
});

it.each([
  ['u1,P1\nu2,P2', 'must name the columns'],
  ['user,programs\n', 'names no user'],
])('refuses the list %j', (list, message) => expect(read(list)).rejects.toThrow(message));
