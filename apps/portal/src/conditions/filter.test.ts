import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';
import { readFilter } from './filter';

function passing(column: Partial<ColumnInfo>, cells: Cell[], text: string) {
  const filter = readFilter(text, { name: 'x', type: 'double', ...column }, cells);
  return 'problem' in filter ? filter.problem : cells.filter(filter.matches);
}

describe('a filter on numbers', () => {
  const cells = [1, 1.1, 1.2, 1.3, 10, 21, -5, null, 'NaN'];

  it.each([
    ['1', [1]],
    ['= 1.10', [1.1]],
    ['>1.1 <1.3', [1.2]],
    ['>1.1<1.3', [1.2]],
    ['> 1.1, < 1.3', [1.2]],
    ['>=1.1 and ≤1.3', [1.1, 1.2, 1.3]],
    ['1.1..1.3', [1.1, 1.2, 1.3]],
    ['1.1 to 1.3', [1.1, 1.2, 1.3]],
    ['−5 .. 1', [1, -5]],
    ['<0 | >20', [21, -5]],
    ['<0 or null', [-5, null, 'NaN']],
    ['1, 10', [1, 10]],
    ['1,10,21', [1, 10, 21]],
    ['>1.2 !=10', [1.3, 21]],
    ['!1..10', [21, -5]],
    ['NULL', [null, 'NaN']],
    ['is not null', [1, 1.1, 1.2, 1.3, 10, 21, -5]],
    ['!= null', [1, 1.1, 1.2, 1.3, 10, 21, -5]],
  ])('reads %s', (text, expected) => {
    expect(passing({}, cells, text)).toEqual(expected);
  });

  it.each([
    ['abc', /needs a number/],
    ['1,5', /decimal point/],
    ['>', /missing/],
    ['1 2', /needs a number/],
    ['1-2', /needs a number/],
    ['3..1', /lower end first/],
    ['1:30', /needs a number/],
    ['>1 |', /missing/],
  ])('refuses %s', (text, problem) => {
    expect(passing({}, cells, text)).toMatch(problem);
  });

  it('tells 64-bit ids apart', () => {
    const ids = ['9007199254740992', '9007199254740993'];
    expect(passing({ type: 'long' }, ids, '9007199254740993')).toEqual([ids[1]]);
  });
});

describe('a filter on angles', () => {
  it.each([
    [{ name: 'ra', unit: 'deg' }, '>15:52:00', [238.001, 300]],
    [{ name: 'RAJ2000' }, '15 52 00', [238, 238.001]],
    [{ name: 'ra', unit: 'deg' }, '>238d00m00s', [238.001, 300]],
    [{ name: 'ra', unit: 'h' }, '15:51..15:53', [15.8667]],
    [{ name: 'dec', unit: 'deg' }, '<-00:15:00', [-0.5]],
    [{ name: 'dec', unit: 'deg' }, '+15°52′', [15.8667]],
    [{ name: 'ra', unit: 'deg' }, '290..20', [-0.5, -0.2, 15.8667, 300]],
    [{ name: 'glon', unit: 'deg' }, '290..20', [-0.5, -0.2, 15.8667, 300]],
    [{ name: 'glon', unit: 'deg' }, '-70..10', [-0.5, -0.2, 300]],
    [{ name: 'ra', unit: 'deg' }, '-9h..-8h', [238, 238.001]],
    [{ name: 'ra', unit: 'deg' }, '290..380', [-0.5, -0.2, 15.8667, 300]],
    [{ name: 'ra', unit: 'deg' }, '359.7..20', [-0.2, 15.8667]],
    [{ name: 'ra', unit: 'deg' }, '22h..24h', [-0.5, -0.2]],
    [{ name: 'ra', unit: 'deg' }, '300..238', [-0.5, -0.2, 15.8667, 238, 300]],
    [{ name: 'ra', unit: 'deg' }, '0..360', [-0.5, -0.2, 15.8667, 238, 238.001, 300]],
    [{ name: 'ra', unit: 'deg' }, '19..2h', [-0.5, -0.2, 15.8667, 300]],
    [{ name: 'ra', unit: 'deg' }, '15h..16', [238, 238.001]],
    [{ name: 'ra', unit: 'deg' }, '15-16h', [238, 238.001]],
    [{ name: 'ra_offset', unit: 'deg' }, '-70..10', [-0.5, -0.2]],
    [{ name: 'glon', unit: 'deg' }, '>299:59:00', [300]],
  ])('reads for %j %s', (column, text, expected) => {
    expect(passing(column, [-0.5, -0.2, 15.8667, 238, 238.001, 300], text)).toEqual(expected);
  });
});

describe('a filter on times', () => {
  const [eve, early, ten, later, next] = [
    '2014-09-05T23:59:59.999',
    '2014-09-06T03:00:00',
    '2014-09-06T10:00:00.000',
    '2014-09-06T10:00:30.5',
    '2014-09-07T00:00:00',
  ];
  // astropy's Time(…).mjd
  const mjds = [56905.999999988424, 56906.125, 56906.416666666664, 56906.41701967592, 56907];
  const times = [eve, early, ten, later, next];

  describe.each([
    ['timestamps', { type: 'timestamp' as const }, times],
    ['modified Julian dates', { julianOrigin: 2_400_000.5 }, mjds],
  ])('as %s', (_, column, cells) => {
    it.each([
      ['>2014-09-06 10:00', [later, next]],
      ['>=2014-09-06T10:00', [ten, later, next]],
      ['<=2014-09-06 12:00+02:00', [eve, early, ten]],
      ['2014-09-06 10:00', [ten, later]],
      ['2014-09-06', [early, ten, later]],
      ['6 Sep 2014', [early, ten, later]],
      ['2014 September 6', [early, ten, later]],
      ['>2014-09-06', [next]],
      ['<=2014/09/06', [eve, early, ten, later]],
      ['2014-09-06 3:00..2014-09-06 10:00', [early, ten]],
      ['!2014-09-06', [eve, next]],
      ['2014-09', times],
      ['September 2014', times],
      ['>MJD 56906.125', [ten, later, next]],
      ['>2456906.625', [ten, later, next]],
      ['20140906', [early, ten, later]],
    ])('reads %s', (text, expected) => {
      expect(passing(column, cells, text)).toEqual(
        expected.map((time) => cells[times.indexOf(time)]),
      );
    });
  });

  it.each([
    [2_400_000.5, '>2019.5', 'is no year'],
    [0, '2019', 'is no year'],
    [0, '<56906.4', 'write MJD 56906.4'],
    [2_400_000.5, '>56906.4', undefined],
    [2_457_000, '>2019.5', undefined],
  ])('in days since %d, remarks on %s: %s', (julianOrigin, text, remark) => {
    const filter = readFilter(text, { name: 'x', type: 'double', julianOrigin }, mjds);
    expect('remark' in filter ? filter.remark : undefined).toEqual(
      remark && expect.stringContaining(remark),
    );
  });

  it('lets a day pass if any of it does', () => {
    const days = ['2014-09-05', '2014-09-06', '2014-09-07'];
    const date = { type: 'date' as const };
    expect(passing(date, days, '>2014-09-06 03:00 <2014-09-06 05:00')).toEqual([days[1]]);
    expect(passing(date, days, '<2014-09-06 00:00')).toEqual([days[0]]);
  });

  it.each(['>10:00', '06/09/2014', '2014-02-30', '2014-13'])('refuses %s', (text) => {
    expect(passing({ type: 'timestamp' }, times, text)).toMatch(/needs a time/);
  });
});

describe('a filter on text', () => {
  const cells = ['Ks + clear', 'K', 'H, or J', 'null', '* alf Ori', '9', '10', null];

  it.each([
    ['ks + clear', ['Ks + clear']],
    ['=K', ['K']],
    ['!=K !10 !9', ['Ks + clear', 'H, or J', 'null', '* alf Ori']],
    ['h, or j', ['H, or J']],
    ['clear | ori', ['Ks + clear', '* alf Ori']],
    ['k !clear', ['K']],
    ['null', [null]],
    ['"null"', ['null']],
    ['k*r', ['Ks + clear']],
    ['* alf', ['* alf Ori']],
    ['>9', ['10']],
  ])('reads %s', (text, expected) => {
    expect(passing({ type: 'text' }, cells, text)).toEqual(expected);
  });

  it('tells letter cases apart, and refuses one that no cell has', () => {
    expect(passing({ type: 'text' }, ['PSR', 'psr'], '=PSR')).toEqual(['PSR']);
    expect(passing({ type: 'text' }, ['PSR', 'psr'], '!=Psr')).toBe(
      'x has no “Psr”. It has “PSR” and “psr”.',
    );
  });

  it.each([
    ['name', '=NGC 891', 'NGC0891'],
    ['m', '=31', '031'],
    ['m', '=M31', '031'],
    ['hd', '!=48915', 'HD 48915'],
  ])('refuses for %s the spelling %s', (name, text, cell) => {
    expect(passing({ name, type: 'text' }, [cell], text)).toContain(`It has “${cell}”.`);
  });

  it('says where letter case would matter, and keeps it in a pattern after =', () => {
    const [column, kinds] = [{ name: 'x', type: 'text' as const }, ['SBb', 'Sb', 'E']];
    expect(readFilter('SB*', column, kinds)).toMatchObject({
      remark: 'It also finds “Sb”. With =SB*, letter case counts.',
    });
    expect(passing(column, kinds, '=SB*')).toEqual(['SBb']);
    expect(passing(column, kinds, '!=SB*')).toEqual(['Sb', 'E']);
  });

  it.each([
    ['arc, flat', ['arclamp', 'dome flat']],
    ['arc or flat', ['arclamp', 'dome flat']],
    ['=M1, 2', ['M1', '2']],
    ['=2,1', ['2,1']],
    ['!=M1, M10, 2, *l*', ['2,1', '1,1']],
    ['M?0', ['M10']],
    ['M1, M2', ['M1']],
    ['2,1', ['2,1']],
  ])('reads the commas of %s', (text, expected) => {
    const kinds = ['arclamp', 'dome flat', 'M1', 'M10', '2,1', '1,1', '2'];
    expect(passing({ type: 'text' }, kinds, text)).toEqual(expected);
  });

  it.each([
    ['5:30', ['05:30:42.6']],
    ['=05:30', ['05:30:42.6']],
    ['10:00-12:00', ['10:05:30.0']],
    ['23:00..2:00', ['01:00:00.0', '23:30:00.0']],
  ])('reads the time of day %s', (text, expected) => {
    const times = ['01:00:00.0', '05:30:42.6', '10:05:30.0', '15:30:00.0', '23:30:00.0'];
    expect(passing({ type: 'text' }, times, text)).toEqual(expected);
  });

  it('finds the items of a list within cells, with their numbers whole', () => {
    const types = ['G2', 'G2 V', 'G5IV', 'G25', 'K2-18'];
    expect(passing({ type: 'text' }, types, 'G2, G5, K2')).toEqual(['G2', 'G2 V', 'G5IV', 'K2-18']);
  });

  it.each([
    ['E, S0', 'It also finds “E-S0”. With =E, S0, only whole cells count.'],
    ['!=E', 'Empty cells are left out too. Add | null to keep them.'],
    ['!S0 | null', 'It also leaves out “E-S0”. With !=S0, only whole cells count.'],
    ['!=E | null', undefined],
  ])('says what else %s does', (text, remark) => {
    const kinds = ['E', 'E-S0', 'S0', null];
    expect(readFilter(text, { name: 'x', type: 'text' }, kinds)).toMatchObject({ remark });
  });

  it.each([
    ['10700, 22049', ['HD 10700', 'HD 22049']],
    ['K0III', ['K0 III-IV', 'K0IIIvar']],
    ['K0 III', ['K0 III-IV', 'K0IIIvar']],
  ])('finds %s whatever stands around it', (text, expected) => {
    const names = ['HD 10700', 'HD 107001', 'HD 22049', 'HD 122049', 'K0 III-IV', 'K0IIIvar'];
    expect(passing({ type: 'text' }, names, text)).toEqual(expected);
  });

  it('asks for the minutes of a time of day', () => {
    expect(passing({ type: 'text' }, ['03:00:00'], '<5')).toContain('like 5:00');
  });

  it('says that no cell has a text', () => {
    expect(readFilter('!not dark', { name: 'x', type: 'text' }, ['dark'])).toMatchObject({
      remark: 'No cell has “not dark”.',
    });
  });

  it('asks whether a small right ascension is in hours', () => {
    expect(passing({ name: 'ra', type: 'text' }, ['10:00:00'], '9..14')).toContain('9h for hours');
  });

  it('warns that numbers are stored as text', () => {
    expect(readFilter('>9', { name: 'x', type: 'text' })).toMatchObject({
      remark: expect.stringContaining('holds text'),
    });
  });

  it.each([
    ['dec', '>-30', ['-05:00:00', '+09:00:00']],
    ['dec', '>+6d', ['+09:00:00']],
    ['ra', '<2h', ['01:59:00']],
    ['ra', '>180', ['23:00:00']],
    ['ra', '22:00..2h', ['01:59:00', '23:00:00']],
  ])('reads for the text of %s %s', (name, text, expected) => {
    const angles =
      name === 'ra'
        ? ['01:59:00', '10:00:00', '23:00:00']
        : ['-45:00:00', '-05:00:00', '+09:00:00'];
    expect(passing({ name, type: 'text' }, angles, text)).toEqual(expected);
  });

  it('finds names without their padding, and several between commas', () => {
    const names = ['NGC0891', 'NGC8910', 'IC0001'];
    expect(passing({ type: 'text' }, names, 'NGC 891, ic 1')).toEqual(['NGC0891', 'IC0001']);
  });

  it('compares sexagesimal text as angles', () => {
    const decs = ['-05:00:00', '-00:30:00', '+09:00:00', '+10:00:01'];
    expect(passing({ type: 'text' }, decs, '-01:00:00..+10:00:00')).toEqual(decs.slice(1, 3));
  });
});

it('reads truth in the usual spellings', () => {
  expect(passing({ type: 'boolean' }, [true, false, null], 'No')).toEqual([false]);
  expect(passing({ type: 'boolean' }, [true], 'maybe')).toMatch(/true or false/);
});

it('reads an hour angle in hours, as observers write it', () => {
  const cells = [-20, -14, 0.5, 14, 20];
  for (const text of ['-01:00:00..01:00:00', '-1..1h', '>-1h <1:00'])
    expect(passing({ name: 'ha', unit: 'deg' }, cells, text)).toEqual([-14, 0.5, 14]);
});

it('says that a right ascension below zero is compared as it is stored', () => {
  const remarkOn = (cells: Cell[]) => readFilter('<12h', { name: 'ra', type: 'double' }, cells);
  expect(remarkOn([-20, 10])).toMatchObject({ remark: expect.stringContaining('below zero') });
  expect(remarkOn([340, 10])).toMatchObject({ remark: undefined });
});

it.each(['2019 05 29.25', '2019 May 29.25 UT', '2019-05-29.25', '2019-May-29 06:00', '2458632.75'])(
  'reads %s, as circulars and ephemerides write a time',
  (time) => {
    const cells = ['2019-05-29T05:59:59', '2019-05-29T06:00:01'];
    expect(passing({ type: 'timestamp' }, cells, `>${time}`)).toEqual([cells[1]]);
  },
);

it('knows a column of angles by its cells, whatever its name', () => {
  const column = { name: 'clon', type: 'text' } as const;
  const hours = ['00h42m26.65s', '00h43m00.50s', '01h00m00.00s'];
  for (const text of ['>00:43:00', '>00h43m00s', '0:43..1:00'])
    expect(passing(column, hours, text)).toEqual(hours.slice(1));
  for (const text of ['00:42:26.65', '=0:42'])
    expect(passing(column, hours, text)).toEqual([hours[0]]);
  const degrees = ['41d09m05.97s', '-41d09m05.97s'];
  expect(passing(column, degrees, '41:09:05.97')).toEqual([degrees[0]]);
});

it("takes a number with the column's own unit, and with no other", () => {
  expect(passing({ unit: 'eV' }, [400, 600], '>500 eV')).toEqual([600]);
  expect(passing({ unit: 'eV' }, [400, 600], '>500 keV')).toContain('Give it in eV.');
  expect(passing({ unit: 'sec' }, [400, 600], '>500s')).toEqual([600]);
  expect(passing({ unit: 'd' }, [400, 600], '<500 days')).toEqual([400]);
  expect(passing({ unit: 's' }, [400, 600], '>500 ms')).toContain('Give it in s.');
  expect(passing({}, [400, 600], '>5 min')).toContain('states no unit');
  expect(passing({ unit: 'arcsec' }, [400, 600], ">1'")).toContain('Give it in arcsec.');
});

it('takes signs for text where a cell has them so', () => {
  const cells = ['<none>', 'Eng', 'Quenching at z < 1', '<5', '3'];
  const text = { type: 'text' } as const;
  for (const typed of ['<none>', '=<none>'])
    expect(passing(text, cells, typed)).toEqual(['<none>']);
  expect(passing(text, cells, '!=<none>')).toEqual(cells.slice(1));
  expect(passing(text, cells, 'at z < 1')).toEqual([cells[2]]);
  expect(passing(text, cells, '<5')).toEqual(['3']);
});

it('says when a name is also a part of other names', () => {
  expect(readFilter('PI1', { name: 'pi', type: 'text' }, ['PI01', 'PI10'])).toMatchObject({
    remark: 'Longer numbers are left out. Write *PI1* for those.',
  });
});

it('reads hours in a column of times of day, and nothing else but a time', () => {
  const cells = ['01:30:00', '10:15:00', '16:00:00', '23:00:00'];
  const ut = { name: 'ut', type: 'text' } as const;
  expect(passing(ut, cells, '>10h')).toEqual(cells.slice(1));
  expect(passing(ut, cells, '>10h30m')).toEqual(cells.slice(2));
  expect(passing(ut, cells, '22h..2h')).toEqual([cells[0], cells[3]]);
  for (const text of ['>10.5h', '>10pm', '>1030', '2..3'])
    expect(passing(ut, cells, text)).toMatch(/Write a time of day/);
});

it('finds a padded name among the others in a cell, and not its longer neighbours', () => {
  const cells = ['PGC 006318,UGC 01201', 'PGC 068748,UGC 12019', 'UGC 07654'];
  const text = { type: 'text' } as const;
  expect(passing(text, cells, 'UGC 1201')).toEqual([cells[0]]);
  expect(passing(text, cells, 'UGC 7654, PGC 6318')).toEqual([cells[0], cells[2]]);
  expect(readFilter('UGC 120', { name: 'x', ...text }, cells)).toMatchObject({
    remark: expect.stringContaining('longer number'),
  });
});

it.each([
  ['K2-16', 'K2-161'],
  ['HAT-P-1', 'HAT-P-11'],
  ['6 Cyg', '16 Cyg'],
])('does not take %s for %s without a word', (name, longer) => {
  expect(passing({ type: 'text' }, [name, longer], name)).toEqual([name]);
  expect(readFilter(name, { name: 'x', type: 'text' }, [longer])).toMatchObject({
    remark: expect.stringContaining('longer number'),
  });
});

it('says when a word of a list is also found in another letter case', () => {
  const bands = ['Kp + clear', 'Lp + clear', 'H + clear'];
  expect(readFilter('K, L', { name: 'x', type: 'text' }, bands)).toMatchObject({
    remark: expect.stringContaining('With =*L*, letter case counts'),
  });
});

it('names the values of a pasted column that no cell has', () => {
  expect(readFilter('="a" | ="b"', { name: 'x', type: 'text' }, ['a'])).toMatchObject({
    remark: 'No cell is “b”.',
  });
});

it('keeps a row that lies at the very end of a range of angles', () => {
  for (let second = 1; second < 59; second++) {
    const [before, at, after] = [-1, 0, 1].map((step) => second + step);
    const clock = (seconds: number) => `00:42:${String(seconds).padStart(2, '0')}`;
    const asText = (seconds: number) => `${clock(seconds).replace(':', 'h').replace(':', 'm')}.00s`;
    const asDegrees = (seconds: number) => (42 * 60 + seconds) / 240;
    for (const [type, cell] of [
      ['text', asText],
      ['double', asDegrees],
    ] as const) {
      const kept = (text: string) =>
        passing({ name: 'ra', type }, [before, at, after].map(cell), text);
      expect(kept(`${clock(at)}..${clock(after)}`)).toEqual([at, after].map(cell));
      expect(kept(`${clock(before)}..${clock(at)}`)).toEqual([before, at].map(cell));
      expect(kept(`>${clock(at)}`)).toEqual([cell(after)]);
      expect(kept(`<${clock(at)}`)).toEqual([cell(before)]);
    }
  }
});
