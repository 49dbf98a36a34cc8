import { publish } from '../harness/database';
import { python } from '../harness/python';
import { scratchFolder } from '../harness/shared';

/** The first and last column, and the first and last row. */
export type Extent = [number, number, number, number];

/** Publishes the frames of e2e/python/viewer_frames.py as a table, and gives their folder. */
export async function publishNumberedFrames(table: string) {
  const root = scratchFolder();
  await python('viewer_frames.write', root);
  await publish(
    table,
    ['name text', 'path text', 'ra double', 'dec double'],
    [
      ['large', 'large.fits', 0.001, -40],
      ['a', 'a 1+.fits', 150, 10],
      ['b', 'b.fits', 150.001, 10],
      ['c', 'c.fits', 200, 10],
      ['cube', 'cube.fits', 20, 30],
      ['damaged', 'damaged.fits', 300, 0],
    ],
    { files: { column: 'path', root } },
  );
  return root;
}

/** A cutout has every pixel that its region touches, so an edge may be a pixel from where it is worked out. */
export function expectExtent(found: Extent, expected: number[]) {
  expect(
    found.map((edge, index) => (Math.abs(edge - expected[index]) <= 1 ? expected[index] : edge)),
  ).toEqual(expected);
}
