import fc from 'fast-check';
import { readList, type Choices } from './read-list';

// Positions are astropy's: SkyCoord('01h09m43.92s +35d37m14.0s'), and so on.
const near = (ra: number, dec: number) => [expect.closeTo(ra, 2), expect.closeTo(dec, 2)];
const MIRACH = near(17.433, 35.620556);

const read = (text: string, choices: Choices = {}) => readList(text.split('\n'), choices);

it.each([
  'name,ra,dec,vmag\nMirach,17.4330,+35.6206,2.07',
  'Mirach,17.4330,+35.6206,2.07',
  'Mirach;17,43;35,62',
  'Mirach 17.433 35.62',
  'Mirach 17,433 35,62',
  'Mirach 17.433, 35.62',
  'Mirach: 17.433 deg 35.62 deg  # a red giant, bright',
  'Mirach\t\t17.433\t35.62',
  '"Mirach","17.433","35.62",',
  'Mirach,2.07,17.43301,35.62056',
  '17.433 35.62 Mirach',
  'Mirach,1.7433E+01,3.562060E+01,2.070000E+00',
  'name,ra,dec\n,-,-\nMirach,17.433,35.62',
  '# name ra dec\nMirach 01 06 55.5 +35 21 22 1950.0 lgs=0',
  'name,ra,dec\nMirach;17,43;35,62',
  '3,Mirach,17.433,35.62',
  'Mirach          01 09 43.92 +35 37 14.0 2000.0 vmag=2.07 pmra=0.014 comment=a,b',
  'Mirach          01 09 43.92 35 37 14.0 2000',
  'Mirach          01 06 55.5  +35 21 22 1950.0 lgs=0',
  'Mirach\t01 09 43.92 +35 37 14.0\t2000.0 raoffset=-4.91\tdecoffset=3',
  'Mirach 01 06 55.5\t+35 21 22 1950.0',
  'Mirach 01:09:43.92 +35:37:14 5:15 - 5:45',
  '20:30 Mirach 01:09:43.92 +35:37:14',
  'Mirach 01:09:43.92+35:37:14',
  'Mirach,B1950,01:06:55.5,+35:21:22',
  'Mirach (B1950) 01:06:55.5 +35:21:22',
  'B1950 Mirach 01:06:55.5 +35:21:22',
  'Mirach;;Equatorial;B1950;01:06:55.5;+35:21:22;;;;',
  'Mirach;;Galactic;J2000;127.1076;-27.1028;;;;',
  'Mirach Galactic 127.1076 -27.1028',
  'name,system,ra,dec\nMirach,FK4,01:06:55.5,+35:21:22',
  'name,ra,dec,frame\nMirach,127.1076,-27.1028,galactic',
  'name,kind,ra,dec\nMirach,Galactic,17.433,35.62',
  'Mirach 17.433 (+0.95/-0.65) 35.62 (+0.50/-0.30)',
  'Mirach 17.433+0.95-0.65 35.62+0.50-0.30',
  'Mirach & $17.433^{+0.95}_{-0.65}$ & $35.62^{+0.5}_{-0.3}$',
  'Mirach 17.433 +35.62 -1.4',
  'Mirach 17.433 +0.95 -0.65 35.62 +0.50 -0.30',
  'Event RA Dec\nMirach 17.433 +0.95 -0.65 35.62 +0.50 -0.30',
  'Name RA Dec\nMirach 17.433 ± 0.95 35.62 ± 0.5',
  'Mirach RA: 17.433 (+0.95/-0.65 deg 90% PSF containment) Dec: 35.62 (+0.5/-0.3 deg)',
  'Name RA Dec (1950)\nMirach 01:06:55.5 +35:21:22',
  'Name,RA,Dec (B1950)\nMirach,01:06:55.5,+35:21:22',
  'Name RA hours Dec\nMirach 1.1622 35.62',
  'Mirach,20:30,17.433,35.621',
  'Mirach,20:30:00,01:09:43.92,+35:37:14',
  'Mirach,01:09:43.92,35:37:14,20:30',
  'Mirach 01:09:43.92 35.62 -1.4',
  'Name RA Decl. Delta\nMirach 17.433 35.62 1.523',
  'Name,alpha,Delta,R.A.,Decl.\nMirach,12.1,1.523,17.433,35.62',
  'Name,alpha,delta\nMirach,17.433,35.62',
  '#name RA DEC epoch\nMirach\t\t01 09 43.92 +35 37 14.0\t2000.0',
  'name\tnote\tra\tdec\tequinox\nMirach\ta giant\t01 09 43.92\t+35 37 14\t2000',
  '\\hline\nMirach & 17.433 & 35.62 \\\\\n\\end{tabular}',
  'Mirach 17.433 ± 0.01 35.62 ± 0.01',
  'name,ra,dec\nMirach,17.433±0.01,35.62±0.01',
  'Mirach 01h 09m 43.92s +35° 37′ 14″',
  'Mirach,01,09,43.92,+35,37,14',
  'Mirach, 01 09 43.92 +35 37 14',
  'Mirach\t01:09:43.92\t35.62',
  'Mirach RA=17.433 Dec=35.62',
  'Mirach (17.433, 35.62)',
  String.raw`Mirach & 01:09:43.92 & $+$35:37:14 \\`,
  'Name,RAJ2000,DEJ2000\n\n,,\nMirach,17.433,35.62\n',
  'Right Ascension;Declination;Object\n01 09 43,92;+35 37 14;Mirach',
  'Object Name  Right Ascension  Declination\nMirach  01 09 43.92  +35 37 14',
  'Dec,R.A. (hours),Target\n35.62,1.1622,Mirach',
  'Star,ra,dec\n,rad,rad\nMirach,0.304263,0.621696',
  'name,vmag,ra_deg,dec_deg\nMirach,2.07,17.43,35.62\nname,vmag,ra_deg,dec_deg',
  'Targets of the night, with RA and Dec\n\nname,ra,dec\nMirach,17.433,35.62',
  '# name vmag ra dec\nMirach 2.07 17.43 35.62',
  '# Coordinates are B1950\nMirach 01:06:55.5 +35:21:22',
  'name,ra,dec,equinox\nMirach,01:06:55.5,+35:21:22,1950',
  'name,ra,dec,epoch\nMirach,17.433,35.62,2016.0',
  'name,RA (B1950),Dec (B1950)\nMirach,01:06:55.5,+35:21:22',
  'name,RAh,RAm,RAs,DE-,DEd,DEm,DEs\nMirach,1,9,43.92,+,35,37,14',
  'name,coordinates\nMirach,01 09 43.92 +35 37 14',
  'Stern;Rektaszension;Deklination\nMirach;01:09:43,92;+35:37:14',
  'name,ra,dec,note\nMirach,17.433,35.62,"red,\ngiant"',
  'name ra dec note\nMirach 17.433 35.62 a red giant',
  '| name | ra | dec |\n|---|---|---|\n| Mirach | 17.433 | 35.62 |',
  'sep=;\nname;ra;dec\nMirach;17,433;35,62',
])('reads Mirach from %j', async (text) => {
  const { lines } = await read(text);
  expect(lines).toMatchObject([{ label: 'Mirach', position: MIRACH }]);
  expect(lines[0].name).toBeUndefined();
});

it.each([
  ['007,56.871,24.105', '007', 56.871, 24.105],
  ['007 56.871 24.105', '007', 56.871, 24.105],
  ['17.433,35.62,2.07', '17.433 35.62', 17.433, 35.62],
  ['M 31 10.68 41.27 3.4', 'M 31', 10.68, 41.27],
  ['M 31 00 42 44.3 +41 16 08 2000', 'M 31', 10.684583, 41.268889],
  ['M 13 16 41 41.2 36 27 35', 'M 13', 250.421667, 36.459722],
  ['M 31 00 42.7 +41 16', 'M 31', 10.675, 41.266667],
  ['M 13 16 41.7 +36 28 5.9', 'M 13', 250.425, 36.466667],
  ['M 13 16 41 41 36 27 35', 'M 13', 250.420833, 36.459722],
  ['M 104 12 40.0 -11 37', 'M 104', 190, -11.616667],
  ['NGC 224 00 42.7 +41 16', 'NGC 224', 10.675, 41.266667],
  ['Knot 224 00 42.7 +41 16', 'Knot 224', 10.675, 41.266667],
  ['M51  13 29.9  +47 12  8.4', 'M51', 202.475, 47.2],
  ['M51 13 29 53 +47 12', 'M51', 202.470833, 47.2],
  ['M 12 05 45.0 +10 20 30', 'M', 181.4375, 10.341667],
  ['2. M 1 5 34.5 +22 01', 'M 1', 83.625, 22.016667],
  [String.raw`NGC 253 & 00 47 33 & --25 17 18 \\`, 'NGC 253', 11.8875, -25.288333],
  [
    "source 'HD 1' ra 00:03:27.15 dec 55:33:03.23 exposure 8.0,16.0,32.0",
    'HD 1',
    0.863125,
    55.550897,
  ],
  ['47 Tuc 00 24.1 -72 05', '47 Tuc', 6.025, -72.083333],
  ['TOI 700.01 97.096 -65.579', 'TOI 700.01', 97.096, -65.579],
  ['"a <b>, c";18:36:56.3;+38:47:01', 'a <b>, c', 279.234583, 38.783611],
  ['south,05 35 17.3,-00 23 28', 'south', 83.822083, -0.391111],
  ['name ra dec\nNGC 891 35.64 42.35', 'NGC 891', 35.64, 42.35],
  ['global color=green\ngalactic\npoint(44.5,50.1)', 'point(44.5, 50.1)', 238.056445, 27.664615],
  ['A,238,27.6,12.5', 'A', 238, 27.6],
  ['gal,238,27.6', 'gal', 238, 27.6],
  ['x, 44.5 50.1 gal', 'x', 238.056445, 27.664615],
  ['id,l,b\n1,44.5,50.1', '1', 238.056445, 27.664615],
  ['(238.0, 27.6) (J2000)', '(238.0, 27.6) (J2000)', 238, 27.6],
  ['SDSS J155200.00+273600.0', 'SDSS J155200.00+273600.0', 238, 27.6],
])('reads %j', async (text, label, ra, dec) => {
  const { lines } = await read(text);
  expect(lines).toMatchObject([{ label, position: near(ra, dec) }]);
  expect(lines[0].name).toBeUndefined();
});

it.each([
  ...['NGC 891', 'BD+20 307', 'BD +20 307', '47 Tuc', "Barnard's Star", 'TOI 700.01', 'Star 5'],
  ...['Gaia DR3 4472832130942575872', 'MCG -02-01-031', 'TYC 1234 567 1', '1H 0707-495'],
])('takes %s for a name', async (name) => {
  for (const text of [
    name,
    `${name},`,
    `Name\n${name}`,
    `name ra dec\n${name}`,
    `name,ra,dec\n${name},,`,
  ])
    expect((await read(text)).lines).toEqual([{ line: expect.any(Number), label: name, name }]);
});

it.each([
  ' 2019-May-29 10:00     01 09 43.92 +35 37 14.0   14.211   5.120',
  ' 2019-May-29 10:00:00.000     01 09 43.92 +35 37 14.0   14.211   5.120',
  ' 2019-May-29 10:00 Nm  01 09 43.92 +35 37 14.0   14.211   5.120',
  ' 2019-May-29 10:00 *m  17.43300  35.62056   14.211   5.120',
  ' 2019-May-29 10:00     17.43300  35.62056   14.211   5.120',
  ' 2019-May-29 10:00:30     17.43300  35.62056   14.211   5.120',
  ' 2019-May-29 10:00, , , 01 09 43.92, +35 37 14.0,   14.211,  5.120,',
  '*******\n$$SOE\n 2019-May-29 10:00  m  01 09 43.92 +35 37 14.0\n$$EOE',
  ' 2458632.916666667     01 09 43.92 +35 37 14.0   14.211   5.120',
  ' 2458632.916666667     17.43300  35.62056   14.211   5.120',
  '2019 05 29 100000 01 09 43.9 +35 37 14   1.523   2.480  155.6   9.7  10.3',
  '2019 05 29.41667 01 09 43.9 +35 37 14   1.523   2.480',
  '2019 05 29.41667 17.43300 +35.62056   1.523   2.480',
  '2019-05-29 01:09:43.92 35:37:14',
  '2019-05-29T10:00:00 17.433 35.62',
  '58632.41667 17.43300 35.62056',
  'Io 05:30        01 09 43.92 +35 37 14.0 2000.0',
  '20:30 01:09:43.92 35:37:14',
  'Date UT R.A. (J2000) Decl. Delta r\n2019-05-29 10:00 01 09 43.9 +35 37 14 1.523 2.480',
  'Date UT R.A. (J2000) Decl. Delta r\n2019 05 29 100000 01 09 43.9 +35 37 14 1.523 2.480',
])('takes no date or time for the position in %j', async (text) => {
  const { lines } = await read(text);
  expect(lines.map(({ position, problem }) => problem ?? position)).toEqual([MIRACH]);
});

it.each([
  ['NGC 253 30 min', 'NGC 253'],
  ['NGC 5128 (Cen A)', 'NGC 5128'],
  ['NGC 7331, priority 1', 'NGC 7331'],
  ['• M31', 'M31'],
  ['M31 5:15 - 5:45', 'M31'],
  ['M31 22:00-23:00', 'M31'],
  ['20:30 M13', 'M13'],
  ['20:30\tM 13', 'M 13'],
  ['8:30 pm - 47 Tuc', '47 Tuc'],
  ['21:00:00,3C 273', '3C 273'],
  ['M13 20:30', 'M13'],
  ['61 Cyg, 20:30 UT', '61 Cyg'],
  ['M42 - Orion Nebula', 'M42'],
  ['HIP\n32349', 'HIP 32349'],
  ['student,HIP,V\nA,32349,-1.4', 'HIP 32349'],
])('looks up the name in %j', async (text, name) => {
  const [line] = (await read(text)).lines;
  expect([line.name, line.position]).toEqual([name, undefined]);
});

it.each(['#. ', '#) ', '(#) ', '#: ', '# - ', '# ', '#\t', '#,', '- ', '• '])(
  'reads names that are numbered as in %j',
  async (mark) => {
    const names = ['GJ 436', '55 Cnc', 'tau Ceti', '3C 273', '47 Ursae Majoris', 'M31', 'Vega'];
    const text = names.map((name, place) => mark.replace('#', `${place + 1}`) + name).join('\n');
    const { lines } = await read(text);
    expect(lines.map(({ name, position }) => position ?? name)).toEqual(names);
  },
);

it.each([
  ['16 Tau', '17 Tau', '18 Tau'],
  ['1 Cas', '2 Cas'],
  ['1 Ceres', '433 Eros'],
])('keeps the number of %s', async (...names) => {
  expect((await read(names.join('\n'))).lines.map(({ name }) => name)).toEqual(names);
});

it.each([
  'No.\tName\tRA\tDec\tV\n1.\tMirach\t17.433\t35.62\t2.07',
  'No. Name RA Dec V\n1. Mirach 17.433 35.62 2.07 K',
  'Name RA Dec V\n1. Mirach 17.433 35.62 2.07',
  '2. 17.433 35.62',
  '2. 43 And 17.433 35.62',
  '2 43 And 17.433 35.62',
])('passes over the number of the line in %j', async (text) => {
  expect((await read(text)).lines).toMatchObject([{ position: MIRACH }]);
});

it.each([
  ['Kepler 17 30 42 -21 29 00', 'Kepler', near(262.675, -21.483333)],
  ['Barnard         17 57 48.5 +04 41 36 2000.0', 'Barnard', near(269.452083, 4.693333)],
  ['Kepler 17 19 53 34.9 +47 48 54', 'Kepler 17', near(298.395417, 47.815)],
  ['Cas A  23 23 26 +58 48', 'Cas A', near(350.858333, 58.8)],
  ['Terzan 7   19 17.7   -34 39   12.0', 'Terzan 7', near(289.425, -34.65)],
  ['262 01 52.8 +36 08 0.0161', '262', near(28.2, 36.133333)],
  ['ACO RA Dec z\n194 01 25.6 -01 30 0.0178', '194', near(21.4, -1.5)],
  ['HCG RA Dec\n16 02 09.5 -10 09', '16', near(32.375, -10.15)],
  ['HCG RA Dec B\n16 02 09.5 -10 09 11.4', '16', near(32.375, -10.15)],
  ['Name RA Dec\n16 02 09.5 -10 09 11', '16 02 09.5 -10 09 11', near(240.539583, -10.153056)],
  ['W28  18 00 30  -23 26    48   C', 'W28', near(270.125, -23.433333)],
])('finds where the position begins and ends in %j', async (text, label, position) => {
  expect((await read(text)).lines).toMatchObject([{ label, position }]);
});

it('doubts a position of few digits, and looks up the names in its place', async () => {
  const text = 'NGC 1068 (M77)  14.4  -23.1\nNGC 4486 (M87)  16.7  -22.9';
  expect((await read(text)).notes).toEqual([expect.stringContaining('few digits')]);
  expect((await read('FS 27 13.132 0.018')).notes).toEqual([expect.stringContaining('few digits')]);
  expect((await read('Mirach 17.433 35.62')).notes).toEqual([]);
  expect(await read(text, { ra: 0 })).toMatchObject({
    notes: [],
    lines: [{ name: 'NGC 1068', label: 'NGC 1068 (M77)' }, { name: 'NGC 4486' }],
  });
});

it('says that only one position of a pair is searched', async () => {
  const text = 'name1,ra1,dec1,name2,ra2,dec2\nNGC5195,202.498,47.266,NGC5194,202.470,47.195';
  expect((await read(text)).notes).toEqual([
    'Only "ra1" and "dec1" are searched. For "ra2" and "dec2", choose those columns.',
  ]);
  expect(await read(text, { ra: 5, dec: 6 })).toMatchObject({
    notes: [],
    lines: [{ position: [202.47, 47.195] }],
  });
});

it('passes over a magnitude after a name', async () => {
  const { lines } = await read('tau Ceti 3.5\nGJ 876 10.2\nVega V=0.03\nM31 3.4\n3C 454.3');
  expect(lines.map(({ name }) => name)).toEqual(['tau Ceti', 'GJ 876', 'Vega', 'M31', '3C 454.3']);
});

it('tries a word and a whole number before a lone decimal as a name first', async () => {
  expect((await read('OJ 287 0.306\nCTA 102\t1.037\nTon 599 0.725')).lines).toMatchObject([
    { name: 'OJ 287', position: [287, 0.306] },
    { name: 'CTA 102' },
    { name: 'Ton 599' },
  ]);
});

it('tries a coarse designation, and a word with two whole numbers, as names first', async () => {
  expect((await read('J1552+2736\nField 10 20')).lines).toMatchObject([
    { name: 'J1552+2736', position: near(238, 27.6), uncertainty: expect.closeTo(0.22, 1) },
    { name: 'Field 10 20', label: 'Field', position: [10, 20] },
  ]);
});

it.each([
  ['Bad,400.1,35.6,2.07', 'first coordinate'],
  ['Bad,17.4,95.6,2.07', 'second coordinate'],
  ['Bad,17.4x,35.6,2.07', 'not an angle'],
  ['Bad,,35.6,2.07', 'missing'],
  ['69673', /catalogue|missing/],
  ['Bad,17.4', 'no RA and Dec'],
  ['Bad;17,43', 'no RA and Dec'],
  ['Bad,17,43,35,62', /needs quotes|no RA and Dec|where/],
  ['"Bad,17.4,35.6', 'quote'],
  ['Bad 01 69 43.9 +35 37 14', 'below 60'],
  ['Bad 12 09 43.9 +35 37', /comma after the label/],
  ['Bad1 00 42.7 41 16', /no RA and Dec/],
  ['Bad 13 16 41 41 36 27 35', 'where RA begins'],
  ['Bad 01 09 43.9 +35 37 14:30 2000.0', 'seconds of Dec'],
  ['Bad 01 09 43.9 +35 37 14 APP', /apparent/],
])('leaves out %j alone, with the cause', async (bad, cause) => {
  const good = 'Mirach,17.433,35.62,2.07';
  for (const header of ['# no header', ...(bad.includes('APP') ? [] : ['name,ra,dec,vmag'])])
    expect((await read([header, good, bad, good].join('\n'))).lines).toEqual([
      expect.objectContaining({ line: 2, position: MIRACH }),
      { line: 3, label: bad, problem: expect.stringMatching(cause) },
      expect.objectContaining({ line: 4, position: MIRACH }),
    ]);
});

it("does not take Gaia's epoch for an equinox", async () => {
  const line = 'Mirach 01 09 43.92 +35 37 14 2016.0';
  expect((await read(line)).lines[0].problem).toContain('choose the frame ICRS');
  expect((await read(line, { frame: 'ICRS' })).lines).toMatchObject([{ position: MIRACH }]);
});

it.each(['Bad 01 09 43.9 S35 37 14', 'Bad 01:09:43.9 35:37:14 S', 'Bad 17.4 S 35.6 2.07'])(
  'does not look for %j in the north',
  async (bad) => {
    for (const header of ['# no header', 'name ra dec'])
      expect((await read(`${header}\n${bad}`)).lines[0].problem).toBeDefined();
  },
);

it('does not pass over names that share a line', async () => {
  expect((await read('M31, M32, M33')).lines[0].problem).toContain('several names');
  for (const first of ['Sirius', 'Name', 'Mirach,17.433,35.62'])
    expect((await read(`${first}\nCastor, Pollux`)).lines.at(-1)?.problem).toContain(
      'several names',
    );
  expect((await read('Vega, Sirius')).notes).toEqual([expect.stringContaining('only its label')]);
});

it('does not take magnitudes below their names for a position', async () => {
  const { lines, notes } = await read('name,bmag,vmag\nMirach,3.63,2.07');
  expect(lines).toEqual([{ line: 2, label: 'Mirach', name: 'Mirach' }]);
  expect(notes).toEqual([expect.stringContaining('Choose the columns')]);
});

it('says what it guessed, and follows the choices', async () => {
  const text = 'a,2.07,35.62,1.1622,Mirach';
  expect(await read(text)).toMatchObject({
    columns: text.split(','),
    used: { label: 1, ra: 2, dec: 3 },
    notes: [expect.stringContaining('Columns 2 and 3')],
  });
  expect(await read(text, { label: 5, ra: 4, dec: 3, unit: 'hours' })).toMatchObject({
    used: { label: 5, ra: 4, dec: 3 },
    lines: [{ label: 'Mirach', position: MIRACH }],
    notes: [],
  });
  expect((await read('x 44.5 50.1', { frame: 'galactic' })).lines).toMatchObject([
    { position: near(238.056445, 27.664615), frame: 'galactic' },
  ]);
});

it('reads all sexagesimal right ascensions as degrees if most must be', async () => {
  const { lines } = await read('a 238:00:00 +27:36:00\nb 56:45:00 +24:07:00\nc 17:25:59 +35:37:14');
  expect(lines[2].position).toEqual(MIRACH);
});

it('finds RA in hours where Dec comes first', async () => {
  const rows = 'Mirach,+35:37:14,01:09:43.92\nb,+42:20:57,02:22:33.4';
  expect((await read(`name,dec,ra\n${rows}`)).lines[0].position).toEqual(MIRACH);
  expect((await read(rows)).lines[0].problem).toContain('declination seems to come first');
});

it('reads a row that begins with a whole number like the others of its width', async () => {
  expect((await read('17.4,35.6,2.07\n10.7,41.3,3.4\n238,27.6,12.5')).lines[2].position).toEqual([
    238, 27.6,
  ]);
  expect(
    (await read('a,17.4,35.6,2.07\nb,10.7,41.3,3.4\n007,83.8,(0.4),4.5')).lines[2].problem,
  ).toContain('not an angle');
});

it('gives each line of any text a target or a cause', async () => {
  const pieces = fc.constantFrom(...'a ra dec name 1 27 .5 , ; : + - " # | \t \n'.split(' '), ' ');
  await fc.assert(
    fc.asyncProperty(fc.array(pieces, { maxLength: 30 }), async (parts) => {
      const { lines } = await read(parts.join(''));
      return lines.every(
        ({ position, name, problem }) => Boolean(position ?? name) !== Boolean(problem),
      );
    }),
    { seed: 1, numRuns: 1500 },
  );
});

it.each(['M87 22:00 23:00', '22:00 23:00 M87', '22:00,23:00,M87'])(
  'looks up the name in %j before it takes two times for a position',
  async (text) => {
    expect((await read(text)).lines).toMatchObject([{ name: 'M87', position: [330, 23] }]);
  },
);

it.each(['4C +01.02', '4C -02.19', '3C 454.3', 'Gl 105.5', 'TOI 700.01'])(
  'keeps the decimals of %s in its name',
  async (label) => {
    for (const header of ['', 'Name RA Dec\n'])
      expect((await read(`${header}${label} 17.433 35.62`)).lines).toMatchObject([
        { label, position: MIRACH },
      ]);
  },
);

it('says what it took where lines have more numbers than their header has names', async () => {
  const { notes } = await read('Name RA Dec\nM31 10.68 41.27\nSNR 1.9 17.433 35.62');
  expect(notes).toEqual([expect.stringContaining('"1.9" and "17.433" were taken')]);
});

it.each(['Cluster ℓ b', 'Cluster l_gal b_gal'])('reads %s as galactic', async (header) => {
  expect((await read(`${header}\ncentre 0.0 0.0`)).lines).toMatchObject([
    { position: near(266.405, -28.936) },
  ]);
});

it.each(['Galactic clusters', 'Cluster lon lat', '# l b', '# RA in hours'])(
  'says that it has not applied %j',
  async (title) => {
    expect((await read(`${title}\nM87 12.514 12.391`)).notes.join()).toContain('Line 1 says');
  },
);

it('leaves a name its number where a missing value makes room for it', async () => {
  const { lines } = await read('Name RA Dec V\nTerzan 5 17.433 35.620\nStar 10 20.5 3.4');
  expect(lines.map(({ position }) => position)).toEqual([MIRACH, [10, 20.5]]);
});

it('takes labels by their place where two columns of names are lined up', async () => {
  const list = [
    'ID           Name         RA            DEC',
    'NGC 104      47 Tuc       00 24 05.67   -72 04 52.6',
    'Terzan 7                  19 17 43.92   -34 39 27.8',
    'AM 1         E 1          03 55 02.30   -49 36 55.0',
  ].join('\n');
  const labels = async (choices: Choices) =>
    (await read(list, choices)).lines.map(({ label }) => label);
  expect(await labels({})).toEqual(['47 Tuc', 'Terzan 7', 'E 1']);
  expect(await labels({ label: 1 })).toEqual(['NGC 104', 'Terzan 7', 'AM 1']);
});
