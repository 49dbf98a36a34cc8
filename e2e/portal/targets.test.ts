import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import {
  browserPages,
  button,
  downloadedRows,
  field,
  sees,
  seriousViolations,
} from '../harness/browser';
import { extraProcesses } from '../harness/database';
import { mockServer } from '../harness/http';
import { describeWith } from '../harness/needs';
import { scratchFile, tap } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';
import { type } from './person';

// From astropy's SkyCoord, for the sexagesimal positions that the tests type.
const MIRACH: Position = [17.433, 35.6206];
const VEGA: Position = [279.2347, 38.7837];
const ALCYONE: Position = [56.871, 24.105];

const LIST = '/search?table=hipparcos&shape=list&column=hip&radius=1';

let stars: { hip: number; vmag: number; position: Position }[];
beforeAll(async () => {
  const rows = (await tap.rows('select hip, vmag, ra, dec from hipparcos')) as number[][];
  stars = rows.map(([hip, vmag, ra, dec]) => ({ hip, vmag, position: [ra, dec] }));
});

/** The nearest first. */
function starsNear(centre: Position, arcmin: number) {
  return stars
    .filter(({ position }) => Math.abs(position[1] - centre[1]) <= arcmin / 60)
    .map((star) => ({ ...star, distance: separation(star.position, centre) }))
    .filter(({ distance }) => distance <= arcmin / 60)
    .sort((a, b) => a.distance - b.distance);
}

function readLines(page: Page) {
  return page.getByRole('table', { name: 'How each line was read' }).locator('tbody tr');
}

/** The result's rows, as a label and a star's number. */
async function matchesOn(page: Page) {
  const rows = await downloadedRows(page);
  await page.keyboard.press('Escape');
  return rows.slice(1).map(([label, , hip]) => `${label} ${hip}`);
}

describeWith('chromium')('positions and names', () => {
  const open = browserPages();
  const processes = extraProcesses();
  const sesame = mockServer(({ url }, response) => {
    if (url?.endsWith('Broken')) response.statusCode = 500;
    response.end(
      url?.endsWith('?Far%20away%2B1')
        ? '# Far away+1\n%J 056.75000 +24.12000 = 03:47 +24:07\n'
        : '#! *** Nothing found ***\n',
    );
  });

  it('searches at a position as it is pasted from SIMBAD, a paper or a name', async () => {
    const expected = starsNear([238, 27.6], 40).map(({ hip }) => String(hip));
    expect(expected.length).toBeGreaterThan(1);
    const page = await open('/search?table=hipparcos&column=hip&radius=40');
    for (const text of [
      'RA=238.0 Dec=27.6',
      '(238.0, 27.6) (J2000)',
      'SDSS J155200.00+273600.0',
      '238.0 ± 0.01, 27.6 ± 0.01',
      '15:52:00 27.6',
    ]) {
      await type(page, 'Object or position', text);
      await page.getByText('RA 238.00000°, Dec 27.60000°', { exact: true }).waitFor();
    }
    await page.keyboard.press('Enter');
    expect((await downloadedRows(page)).slice(1).flat().sort()).toEqual(expected.sort());
  });

  it('says how coarse a short designation is, and why a position is refused', async () => {
    const page = await open('/search?table=hipparcos');
    await type(page, 'Object or position', 'J1552+2736');
    await sees(page, 'can be up to 14′ off');
    await type(page, 'Object or position', '15 52 00 27.6');
    await sees(page, 'where the second coordinate begins');
  });

  it('knows the prefixes of catalogues', async () => {
    const page = await open('/search?table=hipparcos&column=name&radius=1');
    await type(page, 'Object or position', 'Messier 31');
    await sees(page, /RA 10\.6\d+°, Dec 41\.2\d+°, from messier/);
    await type(page, 'Object or position', 'NGC 0224');
    await sees(page, /RA 10\.6\d+°, Dec 41\.2\d+°, from messier/);
    await type(page, 'Object or position', 'HIP 32349\n');
    await page.getByRole('gridcell', { name: 'Sirius' }).waitFor();
  });

  it("asks the archive's tables for a name, then the resolver, and explains a miss", async () => {
    const page = await open('/search?table=hipparcos&at=Nowhere');
    await sees(page, 'no name resolver is set up here');

    const { url } = await processes.api({
      ALMAGEST_RESOLVER_URL: `http://${sesame.host}`,
      ALMAGEST_SITE_NAME: 'Our <i>archive</i>',
    });
    const other = await open(url.replace('/tap', '/search?table=hipparcos'));
    await sees(other, 'Our <i>archive</i>');
    const answers = {
      'm 45': 'from messier',
      'Far away+1': 'RA 56.75000°, Dec 24.12000°, from Sesame',
      Nowhere: 'Sesame does not know it',
      Broken: 'does not answer',
    };
    for (const [name, answer] of Object.entries(answers)) {
      await field(other, 'Object or position').fill(name);
      await sees(other, answer);
    }
    await field(other, 'Target list').check();
    await type(other, 'Targets', 'Our secret 10.5 20.5\nVega 0.03 7.68');
    await sees(other, /hipparcos has “Vega” \d+° away/);
    expect(sesame.requests).toHaveLength(3);
  });

  it('starts no job for an empty polygon, an empty list or a bad radius', async () => {
    const page = await open('/search?table=hipparcos&at=M45');
    const stopsWith = async (cause: string) => {
      await button(page, 'Search').click();
      await page.getByRole('alert').filter({ hasText: cause }).last().waitFor();
    };
    await type(page, 'Radius', 'ten');
    await stopsWith('The radius must be a number');
    await type(page, 'Radius', '10');
    await field(page, 'Polygon').check();
    await stopsWith('at least three vertices');
    await field(page, 'Target list').check();
    await stopsWith('The list has no targets');
    expect(await (await page.request.get('./api/jobs')).json()).toEqual([]);
  });
});

describeWith('chromium')('a target list', () => {
  const open = browserPages();

  it('is read as it is typed, in each ordinary way', async () => {
    const page = await open(LIST);
    const lists = {
      a: 'name,ra,dec,vmag\na,17.4330,+35.6206,2.07',
      b: 'b;17,433;35,6206',
      c: 'c      01 09 43.92 +35 37 14.16 2000.0 vmag=2.07',
      d: 'id,RAJ2000,DEJ2000\n\n"d","17.433","35.6206",\n,,',
      e: 'Declination;Right Ascension;Name\n35.6206;17.433;e',
    };
    for (const [label, text] of Object.entries(lists)) {
      await type(page, 'Targets', text);
      await readLines(page)
        .filter({ hasText: new RegExp(`^\\d${label}17.4330035.62060$`) })
        .waitFor();
      expect(await readLines(page).count()).toBe(1);
    }
    await type(
      page,
      'Targets',
      'name,ra,dec,vmag\nMirach,17.4330,+35.6206,2.07\nMirach;17,43;35,6',
    );
    await type(page, 'Radius', '2');
    await button(page, 'Search').click();
    await sees(page, '2 of 2 matched');
    const [{ hip }] = starsNear(MIRACH, 2);
    expect(await matchesOn(page)).toEqual([`Mirach ${hip}`, `Mirach ${hip}`]);
  });

  it('searches the good lines, and names the others and the targets without a match', async () => {
    const page = await open(LIST);
    await type(
      page,
      'Targets',
      'Vega\nbad,400,10\n007 56.871 24.105\nNowhere\n"a <b>, c",0.5,-89.9',
    );
    await sees(page, '3 targets, 2 lines left out');
    await field(page, 'Only those').check();
    expect(await readLines(page).allInnerTexts()).toEqual([
      expect.stringMatching(/^2\s+bad,400,10\s+The first coordinate must be/),
      expect.stringMatching(/^4\s+Nowhere\s+"Nowhere" was not found/),
    ]);
    await button(page, 'Search').click();
    await sees(page, '2 of 3 matched');
    expect(await matchesOn(page)).toEqual([
      ...starsNear(VEGA, 1).map(({ hip }) => `Vega ${hip}`),
      ...starsNear(ALCYONE, 1).map(({ hip }) => `007 ${hip}`),
    ]);
    expect(await seriousViolations(page)).toEqual([]);

    const [{ id }] = await (await page.request.get('./api/jobs')).json();
    await page.goto(`./results?job=${id}`);
    await sees(page, '2 of 3 matched');
    expect(await field(page, 'Targets without a match').innerText()).toBe('a <b>, c\t0.5\t-89.9');
    expect(await field(page, 'Lines left out').innerText()).toMatch(/^Line 2, .*\nLine 4: /);
  });

  it.each([
    ['a count', { count: '1' }],
    ['the first row alone', { top: '1' }],
    ['labels that are the same', {}],
  ])('counts the targets that matched also for %s', async (_, more) => {
    const targets = `x ${VEGA.join(' ')}\nx 0.5 -89.9\nx ${ALCYONE.join(' ')}`;
    const page = await open(`${LIST}&${new URLSearchParams({ targets, ...more, run: '1' })}`);
    await sees(page, '2 of 3 matched');
    expect(await field(page, 'Targets without a match').innerText()).toBe('x\t0.5\t-89.9');
  });

  it('takes a second name in brackets only for the same object', async () => {
    const page = await open(LIST);
    await type(
      page,
      'Targets',
      'Vega (HD 172167)\nVega (HIP 32349)\nVega (bright)\nM31 - Mayall II\nM81 (+ M82)\nM87 (z=0.004)',
    );
    await sees(page, '“HIP 32349” is not known to be Vega.');
    await sees(page, '“Mayall II” is not known to be M31.');
    await sees(page, '“M82” is not known to be M81.');
    await sees(page, 'as Vega, from hipparcos');
    await sees(page, '3 targets');
  });

  it('says where it took the numbers of an unknown name for a position', async () => {
    const page = await open(LIST);
    await type(page, 'Targets', '1. 43 And\n2. Wolf 359 13.5');
    await sees(page, '“Wolf 359” is not a known name, so its numbers were taken for a position');
    expect(await readLines(page).allInnerTexts()).toEqual([
      expect.stringMatching(/43 And\s+from hipparcos\s+17\.43/),
      expect.stringContaining('guessed'),
    ]);
  });

  it('warns where other numbers were taken for the position of a label', async () => {
    const page = await open(LIST);
    await type(page, 'Targets', 'J0534+2200 0.0334 56.77');
    await sees(page, 'The digits of “J0534+2200” are far from where its line puts it.');
    await type(page, 'Targets', '00420917+4111070 11.138 0.018');
    await sees(page, 'The digits of “00420917+4111070” are far');
    await type(page, 'Targets', 'HE 0435-1223 0.454 1.693');
    await sees(page, 'The digits of “HE 0435-1223” are far');
    await type(page, 'Targets', 'M31 (NGC 224) 0.785 -21.5');
    await sees(page, /messier has “M31” \d+° away/);
  });

  it('gives the nearest row that meets the conditions', async () => {
    const page = await open(`${LIST}&where=vmag&is=>&value=5`);
    await type(page, 'Targets', `Pleiades ${ALCYONE.join(' ')}\nLyra ${VEGA.join(' ')}`);
    await type(page, 'Radius', '60');
    await field(page, 'Nearest match only').check();
    await button(page, 'Search').click();
    const [first, second] = [ALCYONE, VEGA].map((centre) => {
      const near = starsNear(centre, 60);
      expect(near[0].vmag).toBeLessThan(5);
      return near.find(({ vmag }) => vmag > 5)?.hip;
    });
    expect(await matchesOn(page)).toEqual([`Pleiades ${first}`, `Lyra ${second}`]);
    await sees(page, '2 of 2 matched');
  });

  it('keeps a long file and the columns chosen for it through a reload, Tables and Back', async () => {
    // Each line has a magnitude, Dec, RA in hours and a label. The last is far from any star.
    const some = stars.filter((_, index) => index % 10 === 0);
    const lines = some.map(({ hip, position: [ra, dec] }) => `9.5,${dec},${ra / 15},s${hip}`);
    const file = gzipSync(
      Buffer.from(`\ufeff${[...lines, '9.5,-89.9,0.1,none'].join('\r\n')}`, 'utf16le'),
    );
    const total = (some.length + 1).toLocaleString('en');
    const page = await open(`${LIST}&count=1&nearest=1`);
    await field(page, 'Open a list…').setInputFiles(scratchFile('list.txt.gz', file));
    await field(page, 'RA column').selectOption('3');
    await field(page, 'Dec column').selectOption('2');
    await field(page, 'Label column').selectOption('4');
    await field(page, 'Unit of RA').selectOption('hours');
    const isAsChosen = async () => {
      const [ra, dec] = some[0].position.map((degrees) => degrees.toFixed(5));
      await readLines(page)
        .filter({ hasText: `s${some[0].hip}${ra}${dec}` })
        .waitFor();
      await sees(page, `${total} targets`);
    };
    await isAsChosen();
    await page.reload();
    await isAsChosen();
    await page.getByRole('link', { name: 'Tables' }).click();
    await page.waitForURL(/tables/);
    await page.goBack();
    await isAsChosen();
    await button(page, 'Search').click();
    await sees(page, `${some.length.toLocaleString('en')} of ${total} matched`);

    const other = await open(page.url());
    await sees(other, 'this browser does not have it');
  });
});
