import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readWcs } from '@almagest/sky';
import { describeWith } from '../harness/needs';
import { currentPython } from '../harness/python';
import { shared } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';
import { squareImage, tableFolder } from './folder';

const { folder, publishFiles } = tableFolder('viewed');

const WINDOWS: [string, Record<string, number>][] = [
  ['scaled.fits', {}],
  ['scaled.fits', { X: 50, Y: 40, WIDTH: 11, HEIGHT: 7, BIN: 3 }],
  ['uint16.fits', { X: 100, BIN: 8 }],
  ['gzipped.fits.gz', { X: 45, Y: 38, WIDTH: 20, HEIGHT: 5 }],
  ['cube.fits', { PLANE: 11, BIN: 7 }],
  ['cube.fits.fz', { HDU: 1, PLANE: 13, X: 40, Y: 15, WIDTH: 30, HEIGHT: 40, BIN: 2 }],
  ['mosaic.fits.fz', { HDU: 5, BIN: 16 }],
];

/** A file, the HDU that is asked for, and the HDU that has its WCS. */
const PLACES: [string, number, number][] = [
  ['sip.fits', 0, 0],
  ['tpv.fits', 0, 0],
  ['plate.fits', 0, 0],
  ['fk4.fits', 0, 0],
  ['cube.fits.fz', 1, 1],
  ['mosaic.fits.fz', 6, 4],
];

const get = (route: string, name: string, more = {}) =>
  fetch(`${shared.url}/api/${route}?${new URLSearchParams({ ID: `viewed/${name}`, ...more })}`);

describeWith('current-python')("the viewer's routes", () => {
  let means: (number | null)[][];
  let positions: Position[];

  beforeAll(async () => {
    const names = new Set([...WINDOWS, ...PLACES].map(([name]) => name));
    await currentPython('cutout_files.write', folder, [...names]);
    writeFileSync(join(folder, 'wide.fits'), squareImage(2049, {}));
    writeFileSync(join(folder, 'short.fits'), squareImage(100).subarray(0, 5000));
    await publishFiles();
    [means, positions] = await currentPython<[typeof means, typeof positions]>(
      'viewer.look',
      WINDOWS.map(([name, window]) => [join(folder, name), window]),
      PLACES.map(([name, , hdu]) => [join(folder, name), hdu]),
    );
  });

  it("list a file's images", async () => {
    const { images } = await (await get('images', 'mosaic.fits.fz')).json();
    expect(images.map(({ name }) => name).join(' ')).toBe(
      'SCI,1 ERR,1 DQ,1 SCI,2 ERR,2 DQ,2 SCI,3 ERR,3 DQ,3',
    );
    expect(await (await get('images', 'cube.fits')).json()).toMatchObject({
      images: [{ hdu: 0, width: 120, height: 90, planes: 16 }],
    });
    expect((await (await get('images', 'scaled.fits')).json()).images[0].unit).toBe('adu');
    expect((await (await get('images', 'wide.fits')).json()).images[0].wcsKeywords).toEqual({});
  });

  it("give the keywords for astropy's positions", async () => {
    for (const [index, [name, wanted]] of PLACES.entries()) {
      const { images } = await (await get('images', name)).json();
      const { wcsKeywords } = images.find(({ hdu }) => hdu === wanted);
      const reading = readWcs({
        text: (keyword) => wcsKeywords[keyword]?.toString(),
        number: (keyword) =>
          typeof wcsKeywords[keyword] === 'number' ? wcsKeywords[keyword] : undefined,
      });
      if (reading.kind !== 'celestial') throw new Error(`${name} has no WCS`);
      const error = separation(reading.wcs.toSky(30, 20) as Position, positions[index]);
      expect([name, 3600 * error < 0.05]).toEqual([name, true]);
    }
  });

  it.each(WINDOWS.map((each, index) => [...each, index] as const))(
    "give astropy's pixels for %s and %j",
    async (name, window, index) => {
      const values = new Float32Array(
        await (await get('images/pixels', name, window)).arrayBuffer(),
      );
      expect([...values]).toEqual(
        means[index].map((mean) => (mean === null ? NaN : expect.closeTo(Math.fround(mean), 2))),
      );
    },
  );

  it.each([
    ['cube.fits', { X: 100, WIDTH: 21 }, 400, '120 × 90 pixels'],
    ['cube.fits', { Y: 90 }, 400, '120 × 90 pixels'],
    ['cube.fits', { PLANE: 16 }, 400, 'less than 16'],
    ['cube.fits', { HDU: 1 }, 400, 'no image in HDU 1'],
    ['cube.fits', { BIN: 0.5 }, 400, 'BIN must be a whole number'],
    ['wide.fits', {}, 413, 'raise BIN'],
    ['short.fits', { BIN: 8 }, 400, 'shorter than its header says'],
    ['unknown.fits', {}, 404, 'no such file'],
  ])('refuse %s with %j', async (name, window, status, cause) => {
    const response = await get('images/pixels', name, window);
    expect([response.status, await response.json()]).toEqual([
      status,
      { error: expect.stringContaining(cause) },
    ]);
  });
});
