// e2e/cutouts compares with astropy. These are headers and layouts that astropy cannot read or judge.
import { Readable } from 'node:stream';
import { readConfig, type StoredFile } from '@almagest/archive';
import { FitsFile, OpenFile, writeFitsHeader } from '@almagest/formats';
import { circleRegion, readWcs, separation } from '@almagest/sky';
import { readContents } from '../images/file-contents';
import { keywordsOf } from '../images/keywords';
import { Cutter } from './cutter';
import type { Filter } from './cutting/plan';

type Cards = Record<string, string | number | boolean | undefined>;

const WCS = {
  ...{ CTYPE1: 'RA---TAN', CTYPE2: 'DEC--TAN', CRVAL1: 150, CRVAL2: 2, CRPIX1: 30, CRPIX2: 20 },
  ...{ CD1_1: -1 / 3600, CD2_2: 1 / 3600 },
};
const PLANE = { NAXIS: 2, NAXIS1: 48, NAXIS2: 60 };
const EMPTY = { NAXIS: 0, NAXIS1: undefined, NAXIS2: undefined };
const FAR = { ...WCS, CRPIX1: 5000 };
/** It takes the pixels 28 to 32 and 18 to 22. */
const NEAR_CRVAL = { region: circleRegion([150, 2], 2 / 3600) };

function fileOf(hdus: Cards[]) {
  const parts = hdus.flatMap((cards, index) => {
    const all: Cards = {
      ...(index ? { XTENSION: 'IMAGE' } : { SIMPLE: true }),
      BITPIX: 8,
      ...PLANE,
      ...cards,
    };
    const blocks = all.NAXIS ? Number(all.NAXIS3 ?? 1) : 0;
    return [writeFitsHeader(Object.entries(all)), Buffer.alloc(2880 * blocks)];
  });
  return { open: () => OpenFile.holding(Readable.from(parts)) } as StoredFile;
}

/** The headers of the cutout, with numbers as numbers. */
async function cut(hdus: Cards[], filter: Filter = NEAR_CRVAL) {
  let headers: Cards[] = [];
  const { signal } = new AbortController();
  await new Cutter(readConfig({})).cut(fileOf(hdus), filter, signal, async ({ size, chunks }) => {
    const file = await OpenFile.holding(chunks);
    expect(file.size).toBe(size);
    headers = (await readContents(await FitsFile.of(file))).hdus.map(({ cards }) =>
      Object.fromEntries(
        [...cards].map(([name, { kind, value }]) => [
          name,
          kind === 'other' && /\d/.test(value) ? Number(value) : value,
        ]),
      ),
    );
    await file.close();
  });
  return headers;
}

const namesIn = async (hdus: Cards[]) =>
  (await cut([EMPTY, ...hdus])).slice(1).map(({ EXTNAME, EXTVER }) => `${EXTNAME}${EXTVER ?? ''}`);

describe('a cut header', () => {
  it('loses what is no longer true, and keeps the rest', async () => {
    const stale = {
      CHECKSUM: 'x',
      DATASUM: '1',
      DATAMAX: 9,
      DATASEC: '[1:48,1:60]',
      BIASSECA: '[1:4, 1:60]',
    };
    const kept = {
      DETSIZE: '[1:48,1:60]',
      OBJECT: "it's [1:2,3:4]",
      EXPOSEC: 30,
      CD1_1: '-0.000277777778',
    };
    const [header] = await cut([{ ...WCS, ...stale, ...kept }]);
    expect(header).toMatchObject({ ...kept, NAXIS1: 5, NAXIS2: 5, CRPIX1: 3, CRPIX2: 3 });
    expect(Object.keys(stale).filter((keyword) => keyword in header)).toEqual([]);
  });

  it.each<[Cards, Cards]>([
    [{}, { LTV1: -27, LTV2: -17, LTM1_1: 1, LTM2_2: 1 }],
    [
      { LTV1: 0.25, LTM1_1: 0.5 },
      { LTV1: -26.75, LTM1_1: 0.5 },
    ],
    [
      { CTYPE1B: 'DETX', CRPIX2B: 1.5 },
      { CRPIX1B: -27, CRPIX2B: -15.5 },
    ],
    [{ CRPIX1: '3.0D1' }, { CRPIX1: 3 }],
  ])('with %j has %j', async (cards, moved) => {
    expect(await cut([{ ...WCS, ...cards }])).toMatchObject([moved]);
  });

  it("keeps the positions of IRAF's TNX", async () => {
    const surface = '"3. 3. 1. 0. -1. 1. -1. 1. 0.001 0.02 3."';
    const tnx = {
      CTYPE1: 'RA---TNX',
      CTYPE2: 'DEC--TNX',
      WAT1_001: `lngcor = ${surface}`,
      WAT2_001: `latcor = ${surface}`,
    };
    const toSky = (cards: Cards, x: number, y: number) => {
      const entries = Object.entries(cards).map(([name, value]) => [
        name,
        { value: String(value) },
      ]);
      const reading = readWcs(keywordsOf({ cards: new Map(entries as []) }));
      return (reading.kind === 'celestial' && reading.wcs.toSky(x, y)) || ([NaN, NaN] as const);
    };
    const centre = toSky({ ...WCS, ...tnx }, 10, 40);
    const [header] = await cut([{ ...WCS, ...tnx }], { region: circleRegion(centre, 2 / 3600) });
    expect(separation(toSky(header, 3, 3), centre)).toBeLessThan(1e-10);
  });

  it('is refused if its distortion cannot be moved', async () => {
    await expect(cut([{ ...WCS, CPDIS1: 'TPD' }])).rejects.toThrow("CPDIS1 = 'TPD'");
  });
});

describe('a file of several HDUs', () => {
  it('keeps the primary header without the pixels and the WCS of an image that is elsewhere', async () => {
    const [primary, image] = await cut([{ ...FAR, OBJECT: 'M 1', NEXTEND: 2 }, FAR, WCS]);
    expect(primary).toEqual({
      SIMPLE: 'T',
      BITPIX: 8,
      NAXIS: 0,
      EXTEND: 'T',
      OBJECT: 'M 1',
      NEXTEND: 1,
    });
    expect(image).toMatchObject({ NAXIS1: 5, CRPIX1: 3 });
  });

  it('moves a WCS that the extensions inherit', async () => {
    const headers = await cut([{ ...EMPTY, ...WCS }, { EXTNAME: 'SCI' }, { EXTNAME: 'VAR' }]);
    expect(headers).toMatchObject(Array(3).fill({ CRPIX1: 3, CRPIX2: 3 }));
  });

  it('is refused if its amplifiers inherit the WCS of the whole chip', async () => {
    const amplifiers = [{ EXTNAME: 'AMP1' }, { EXTNAME: 'AMP2' }];
    await expect(cut([{ ...EMPTY, ...WCS }, ...amplifiers])).rejects.toThrow('parts of one image');
  });

  const named = (EXTNAME: string, cards: Cards = {}, EXTVER?: number) => ({
    EXTNAME,
    EXTVER,
    ...cards,
  });

  it.each<[string, Cards[], string[]]>([
    ['a mask before its image', [named('MASK'), named('SCI', WCS)], ['MASK', 'SCI']],
    [
      'errors by their versions',
      [named('SCI', WCS, 1), named('SCI', FAR, 2), named('ERR', {}, 1), named('ERR', {}, 2)],
      ['SCI1', 'ERR1'],
    ],
    [
      'errors by their names',
      [named('SCI_A', WCS), named('SCI_B', FAR), named('ERR_A'), named('ERR_B')],
      ['SCI_A', 'ERR_A'],
    ],
    [
      'errors by their order',
      [named('SCI', FAR), named('ERR'), named('SCI', WCS), named('ERR')],
      ['SCI', 'ERR'],
    ],
    [
      'flags whose WCS has no scale',
      [named('SCI', WCS), named('DQ', { ...WCS, CD1_1: 1, CD2_2: 1 })],
      ['SCI', 'DQ'],
    ],
    [
      'no errors whose image is unclear',
      [named('SCI', FAR), named('SCI', WCS), named('ERR'), named('ERR')],
      ['SCI'],
    ],
    ['no chip that lacks a WCS', [named('CCD1', WCS), named('CCD2')], ['CCD1']],
    [
      'no chip that is elsewhere on the detector',
      [named('N', { ...WCS, DETSEC: '[1:48,1:60]' }), named('S', { DETSEC: '[49:96,1:60]' })],
      ['N'],
    ],
    [
      'no image of another shape',
      [named('SCI', WCS), named('PSF', { NAXIS1: 60, NAXIS2: 48 })],
      ['SCI'],
    ],
    [
      'no spectrum of the same shape',
      [named('SCI', WCS), named('SLIT', { CTYPE1: 'WAVE' })],
      ['SCI'],
    ],
  ])('keeps %s', async (_, hdus, names) => {
    expect(await namesIn(hdus)).toEqual(names);
  });

  it('gives each chip its own copy of a distortion table that they share', async () => {
    const chip = { ...WCS, D2IMDIS1: 'Lookup', D2IM1: 'EXTVER: 1' };
    const table = named('D2IMARR', { CRVAL1: 100 }, 1);
    expect((await cut([EMPTY, chip, { ...chip, CRPIX1: 10 }, table])).slice(1)).toMatchObject([
      { D2IM1: 'EXTVER: 1' },
      { D2IM1: 'EXTVER: 2' },
      { EXTVER: 1, CRVAL1: 73, CRVAL2: -17, NAXIS1: 48 },
      { EXTVER: 2, CRVAL1: 93, CRVAL2: -17, NAXIS1: 48 },
    ]);
  });
});

describe('BAND', () => {
  const cube = (
    CTYPE3: string,
    CUNIT3: string | undefined,
    CRVAL3: number,
    CDELT3: number,
    more = {},
  ) => ({
    ...{ NAXIS: 3, NAXIS3: 20, CRPIX3: 1, CTYPE3, CUNIT3, CRVAL3, CDELT3, ...more },
  });
  const planesOf = async (cards: Cards, band: [number, number]) =>
    (await cut([cards], { band })).flatMap(({ CRPIX3, NAXIS3 }) => [2 - Number(CRPIX3), NAXIS3]);
  const HYDROGEN = { RESTFRQ: 1420405751.77 };

  it.each<[Cards, [number, number], number[]]>([
    [cube('WAVE', 'nm', 500, 10), [522e-9, 546e-9], [3, 4]],
    [cube('WAVE', 'um', 2, -0.05), [-Infinity, 1.2e-6], [17, 4]],
    [cube('WAVE', 'nm', 500, 10), [700e-9, Infinity], []],
    // Hα is at 6564.61 Å in vacuum, and at 6562.80 Å in air.
    [cube('AWAV', 'Angstrom', 6562, 0.1), [6564.61e-10, 6564.61e-10], [9, 1]],
    // The planes are at 400 nm × exp(0.1 n): 540 nm is the fourth, and 805 nm the eighth.
    [cube('WAVE-LOG', 'nm', 400, 40), [540e-9, 805e-9], [4, 5]],
    [cube('FREQ', undefined, 1e9, 1e8), [0.2, Infinity], [1, 6]],
    // 21.106 cm is at rest, and 21.177 cm is 1,000 km/s.
    [cube('VRAD', 'km/s', -500, 100, HYDROGEN), [0.21106, 0.21177], [6, 11]],
    [cube('ENER', 'keV', 1, 0.5), [2.48e-10, 6.2e-10], [3, 7]],
  ])('in %j takes of %j the first plane and count %j', async (cards, band, planes) => {
    expect(await planesOf(cards, band)).toEqual(planes);
  });

  it.each<[Cards, string]>([
    [cube('WAVE-TAB', 'nm', 1, 1), "CTYPE3 = 'WAVE-TAB'"],
    [cube('WAVE', undefined, 5000, 1), 'CUNIT3 is missing'],
    [cube('FREQ', 'furlong', 1, 1), 'unknown unit'],
    [cube('VRAD', 'm/s', 1, 1), 'needs RESTFRQ'],
    [cube('WAVE', 'nm', 1, 1, { PC3_1: 0.1 }), 'PC3_1'],
  ])('is refused for %j', async (cards, cause) => {
    await expect(planesOf(cards, [1e-7, 1])).rejects.toThrow(cause);
  });

  it('cuts a cube of variances like its data, together with a region', async () => {
    const hdus = [
      { ...WCS, ...cube('WAVE', 'nm', 500, 10) },
      { EXTNAME: 'VAR', NAXIS: 3, NAXIS3: 20 },
      { EXTNAME: 'MASK' },
    ];
    const headers = await cut(hdus, { ...NEAR_CRVAL, band: [522e-9, 546e-9] });
    expect(headers.map(({ NAXIS1, NAXIS3 }) => [NAXIS1, NAXIS3])).toEqual([
      [5, 4],
      [5, 4],
      [5, undefined],
    ]);
  });
});
