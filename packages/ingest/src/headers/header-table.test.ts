import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { empty, extension, frame, hdu, near, PIXELS, scan, tan, TIME } from '../../test/frames';

describe('a file with extensions', () => {
  const SHAPE = { bitpix: '-32', naxis: '2', naxis1: '30', naxis2: '20' };
  const table = (cards = '') =>
    hdu(`XTENSION = 'BINTABLE' | ${PIXELS} | TFIELDS = 1 | ${cards}`, 64);

  it('describes its first image, and keeps what the headers before it say', async () => {
    const pixels = hdu(
      "XTENSION = 'IMAGE' | BITPIX = -32 | NAXIS = 2 | NAXIS1 = 30 | NAXIS2 = 20 | A = 3",
      2400,
    );
    expect(await frame([empty('A = 1'), table('B = 2'), pixels])).toMatchObject({
      ...SHAPE,
      a: '1',
      b: '2',
    });
  });

  it('describes a compressed image, and not its tiles', async () => {
    const tiles = table('ZIMAGE = T | ZBITPIX = -32 | ZNAXIS = 2 | ZNAXIS1 = 30 | ZNAXIS2 = 20');
    const record = await frame([empty(), tiles]);
    expect(record).toMatchObject({ ...SHAPE, xtension: 'IMAGE' });
    expect(record).not.toHaveProperty('tfields');
  });

  it('does not take a table of distortions for its image', async () => {
    const file = [empty(tan(150, 20)), extension("EXTNAME = 'D2IMARR' | CRVAL1 = 0 | CRVAL2 = 0")];
    expect(await frame(file)).toMatchObject({ place: near(150, 20), naxis: '0' });
  });

  it('is read although a later extension is cut off', async () => {
    const file = [empty(), extension(tan(150, 20)), extension('').subarray(0, 100)];
    expect((await frame(file)).place).toEqual(near(150, 20));
  });
});

describe('a scan', () => {
  it('counts where positions and times came from, and names files that it passes over', async () => {
    const { notes } = await scan({
      'a.fits': `${TIME} | ${tan(150, 20)}`,
      'b.fits': tan(10, 20),
      'c.fits': 'MJD = 59000.25 | RA = 150 | DEC = 20',
      'd.fits': TIME,
      'e.fits.bz2': '',
      'log.txt': '',
    });
    expect(notes).toContain('Positions: 2 from the WCS; 1 from RA, DEC; 1 with none.');
    expect(notes).toContain('Times: 2 from DATE-OBS; 1 from MJD; 1 with none.');
    expect(notes).toMatch(/No position, in 1 file.*\n {2}d\.fits/);
    expect(notes).toMatch(/nothing was read, in 1 file.*\n {2}e\.fits\.bz2$/);
  });

  it('reads a file with another ending that is named beside its folder, and no file twice', async () => {
    const files = { 'a.fits': TIME, 'b.pha': TIME };
    const { records, notes } = await scan(files, { named: Object.keys(files) });
    expect(records).toHaveLength(2);
    expect(notes).not.toContain('nothing was read');
  });

  it('says how a file is packed that it cannot read', async () => {
    await expect(scan({ 'a.fits': [Buffer.from('BZh91AY&SY')] })).rejects.toThrow(
      'packed with bzip2',
    );
  });

  const numbered = (prefix: string, count: number, value = '1') =>
    Array.from({ length: count }, (_, index) => `${prefix}${index} = ${value}`).join('|');

  it('leaves out the rarest of too many keywords, except those that are required', async () => {
    const files = {
      'a.fits': numbered('A', 900),
      'b.fits': numbered('B', 900),
      'c.fits': numbered('A', 900),
    };
    const { fields, records, notes } = await scan(files, {
      required: new Map([['b899', undefined]]),
    });
    expect(fields).toHaveLength(1600);
    expect(records).toMatchObject([{ a899: '1' }, { b0: '1', b899: '1' }, { a899: '1' }]);
    expect(notes).toMatch(/216 rarest were left out.*Left out: B683, B684,/);
  });

  it("leaves out keywords until a row fits PostgreSQL's 8 kB", async () => {
    const { fields, notes } = await scan({ 'a.fits': numbered('A', 1400, '1.5') });
    const doubles = fields.filter(({ type }) => type === 'double').length;
    expect([doubles > 900, doubles * 8 < 8000]).toEqual([true, true]);
    expect(notes).toContain('rarest were left out');
  });

  it('is not stopped by one odd value', async () => {
    const files = { 'a.fits': "PROPINT = 18 | MADE = '03/04/2020'", 'b.fits': "PROPINT = 'long'" };
    const { records, notes } = await scan(files, { required: new Map([['propint', 'double']]) });
    expect(records).toMatchObject([{ propint: '18', made: '03/04/2020' }, { propint: null }]);
    expect(notes).toContain('b.fits: PROPINT = long is no double');
    expect(notes).toContain('The dates in made can be day/month or month/day');
  });
});

describe('a file that is cut short', () => {
  const SHAPE = 'BITPIX = 8 | NAXIS = 2 | NAXIS1 = 1000 | NAXIS2 = 100';
  const PADDING = 35 * 2880 - 100_000;
  // Digests do not compress, so a gzip is cut in its pixels too.
  const noise = Array.from({ length: 3125 }, (_, i) =>
    createHash('sha256').update(`${i}`).digest(),
  );
  const filled = (cards: string) => Buffer.concat([hdu(cards), ...noise, Buffer.alloc(PADDING)]);
  const plain = filled(`SIMPLE = T | ${SHAPE} ${'| HISTORY = x'.repeat(360)}`);
  const chip = filled(`XTENSION = 'IMAGE' | ${SHAPE}`);
  const mosaic = Buffer.concat([empty(), chip, chip]);
  const tiled = Buffer.concat([empty(), filled(`XTENSION = 'BINTABLE' | ${SHAPE} | ZIMAGE = T`)]);
  const notesOn = async (bytes: Buffer) => (await frame([bytes])).header_notes;

  it.each([
    ['by one byte, after a long history', plain, PADDING + 1],
    ['in its last extension', mosaic, PADDING + 1],
    ['in the header of an extension', mosaic, chip.length - 100],
    ['in its tiles', tiled, PADDING + 1],
    ['after gzip', gzipSync(plain), 5000],
    ['after gzip, with extensions', gzipSync(mosaic), 5000],
  ])('%s is named', async (_, whole, missing) => {
    expect(await notesOn(whole)).not.toContain('cut short');
    expect(await notesOn(whole.subarray(0, -missing))).toContain('cut short');
  });

  it('only by its padding is whole, also in a gzip', async () => {
    const unpadded = plain.subarray(0, -PADDING);
    for (const bytes of [unpadded, gzipSync(unpadded)])
      expect(await notesOn(bytes)).not.toContain('cut short');
  });
});
