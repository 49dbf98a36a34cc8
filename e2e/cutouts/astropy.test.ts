// Cutouts that pyvo fetches must have the pixels and the positions of astropy's Cutout2D.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, itWith } from '../harness/needs';
import { currentPython, describeWithEachPython } from '../harness/python';
import { shared } from '../harness/shared';
import { stilts } from '../harness/stilts';
import { squareImage, tableFolder, TANGENT_WCS } from './folder';

describeWith('current-python')('cutouts of files that astropy wrote', () => {
  const { root, folder, publishFiles } = tableFolder('kinds');
  let names: string[];

  beforeAll(async () => {
    names = await currentPython('cutout_files.write', folder);
    await publishFiles();
  });

  it("equal Cutout2D's in pixels, and in position to 0.01″", async () => {
    type Outcomes = Record<string, { problems: string[]; arcsec: number }>;
    const outcomes = await currentPython<Outcomes>(
      'cutouts.compare_all',
      shared.url,
      'kinds',
      root,
    );
    expect(Object.keys(outcomes).sort()).toEqual(names.toSorted());
    expect(
      Object.entries(outcomes).filter(
        ([, { problems, arcsec }]) => problems.length > 0 || !(arcsec < 0.01),
      ),
    ).toEqual([]);
  });

  it("hold Cutout2D's square for a circle's diameter, and the pixels that its rounding leaves out", async () => {
    const file = ['kinds/float32.fits', join(folder, 'float32.fits')];
    // The first circle is 21 pixels wide and centred on one. The others end inside pixels.
    expect(await currentPython('cutouts.beside_cutout2d', shared.url, ...file)).toEqual([
      [true, 0],
      [true, 1],
      [true, 2],
    ]);
  });

  it('have the planes of a cube that touch a band', async () => {
    const file = ['kinds/cube.fits.fz', join(folder, 'cube.fits.fz')];
    expect(await currentPython('cutouts.in_band', shared.url, ...file, [101.1, 102.3])).toEqual([
      [101, 101.5, 102, 102.5],
      true,
    ]);
  });
});

describe('the cutout service', () => {
  const { folder, publishFiles } = tableFolder('announced');
  const OBJECTS = ['a', 'b', 'c'];
  const circle = [150, 2, 10 / 3600];
  const many = tableFolder('announced_many');
  const manyNames = Array.from({ length: 25 }, (_, index) => `n${index}`);
  const manyIds = manyNames.map((name) => `announced_many/${name}.fits`);

  beforeAll(async () => {
    const write = (into: string, OBJECT: string) =>
      writeFileSync(join(into, `${OBJECT}.fits`), squareImage(100, { ...TANGENT_WCS, OBJECT }));
    for (const name of OBJECTS) write(folder, name);
    for (const name of manyNames) write(many.folder, name);
    await publishFiles({ obscore: { columns: { dataproduct_type: "'image'", calib_level: '2' } } });
    await many.publishFiles();
  });

  describeWithEachPython()('in pyvo', (python) => {
    it("is found from every kind of record, and cuts that record's own file", async () => {
      const found = await python<object>(
        'cutouts.from_every_record',
        shared.url,
        'announced',
        circle,
      );
      expect(Object.keys(found)).toHaveLength(9);
      for (const [way, cutouts] of Object.entries(found))
        expect([way, cutouts]).toEqual([way, OBJECTS.map((name) => [name, 21, 21])]);
    });

    it('cuts the right file when the links of many files share a descriptor', async () => {
      expect(await python('cutouts.from_many_links', shared.url, manyIds, circle)).toEqual([
        'n24',
        'n24',
      ]);
    });
  });

  itWith('stilts').each([3, 25])(
    'is described for %i files so that datalinklint finds no fault',
    async (count) => {
      const ids = new URLSearchParams(manyIds.slice(0, count).map((id) => ['ID', id]));
      const report = await stilts('datalinklint', `votable=${shared.url}/datalink?${ids}`);
      expect(report).toContain('Totals: Errors: 0; Warnings: 0;');
    },
  );

  it('names its address and its standard', async () => {
    const text = await (await fetch(`${shared.url}/soda/capabilities`)).text();
    expect(text).toMatch(/SODA#sync-1.0">\s*<interface[^>]*>\s*<accessURL[^>]*>[^<]*\/soda\/sync</);
    expect(await (await fetch(`${shared.url}/soda/availability`)).text()).toContain('>true<');
  });
});
