import { setImmediate as nextTurn } from 'node:timers/promises';
import { invalid } from '@almagest/archive';
import type { ImageHdu, Section, Span } from '@almagest/formats';
import { pixelsIn, type PixelBox, type Region } from '@almagest/sky';
import type { FileContents } from '../../images/file-contents';
import { keywordsFor, locateImages } from '../../images/image-wcs';
import { findSpectralAxis, planesIn, type Band } from './spectral-axis';

const TURN_MILLISECONDS = 5;

/** What a cutout keeps. */
export interface Filter {
  readonly region?: Region | undefined;
  readonly band?: Band | undefined;
}

/** The part of one image that goes into a cutout. */
export interface Cut {
  readonly hdu: ImageHdu;
  readonly section: Section;
}

/** Works out from the headers what to keep. The list is empty if no pixel passes the filter. */
export async function planCuts(
  contents: FileContents,
  { region, band }: Filter,
  signal: AbortSignal,
): Promise<Cut[]> {
  if (contents.images.length === 0) throw invalid('The file holds no image.');
  const whole = contents.images.map((hdu) => ({
    hdu,
    section: hdu.image.axes.map((length) => ({ start: 0, length })),
  }));
  const inBand = band ? cutToBand(whole, band, contents) : whole;
  return region ? cutToRegion(inBand, region, contents, signal) : inBand;
}

async function cutToRegion(
  cuts: readonly Cut[],
  region: Region,
  contents: FileContents,
  signal: AbortSignal,
): Promise<Cut[]> {
  const { located, faults } = await locateImages(contents);
  if (located.size === 0)
    throw invalid(
      faults[0] === undefined
        ? 'The file has no WCS, so its pixels have no place on the sky.'
        : `The file has no usable WCS: ${faults[0]}.`,
    );
  const pause = pauser(signal);
  const boxes = new Map<ImageHdu, PixelBox | undefined>();
  for (const { owner, wcs } of located.values()) {
    if (boxes.has(owner)) continue;
    // A WCS may have more axes than the data, as for the width of a slit.
    const [width = 1, height = 1] = wcs.axes.map((axis) => owner.image.axes[axis - 1]);
    boxes.set(owner, await pixelsIn(region, wcs, [width, height], pause));
  }
  return cuts.flatMap(({ hdu, section }) => {
    const place = located.get(hdu);
    const box = place && boxes.get(place.owner);
    if (!box) return [];
    const spans = box.map(([first, last]): Span => ({
      start: first - 1,
      length: last - first + 1,
    }));
    return {
      hdu,
      section: section.map((span, index) => spans[place.wcs.axes.indexOf(index + 1)] ?? span),
    };
  });
}

/** Lets other requests in, but only when this one has had its turn. */
function pauser(signal: AbortSignal): () => Promise<void> | undefined {
  let turnBegan = performance.now();
  const pause = async (): Promise<void> => {
    await nextTurn();
    signal.throwIfAborted();
    turnBegan = performance.now();
  };
  return () => (performance.now() - turnBegan > TURN_MILLISECONDS ? pause() : undefined);
}

/** An image without a spectral axis follows a cube of its shape, and otherwise stays as it is. */
function cutToBand(cuts: readonly Cut[], band: Band, contents: FileContents): Cut[] {
  const cubes = cuts.flatMap(({ hdu }) => {
    const keywords = keywordsFor(hdu, contents);
    const axis = findSpectralAxis(keywords, hdu.image.axes.length);
    if (axis === undefined) return [];
    return { hdu, axis, span: planesIn(band, keywords, axis, hdu.image.axes[axis - 1] ?? 1) };
  });
  if (cubes.length === 0)
    throw invalid('BAND cannot be applied to the file: it has no spectral axis.');
  if (cubes.every(({ span }) => !span)) return [];
  return cuts.flatMap(({ hdu, section }) => {
    const alike = cubes.filter((cube) => cube.hdu.image.axes.join() === hdu.image.axes.join());
    const cube = alike.findLast((each) => each.hdu.index <= hdu.index) ?? alike[0];
    if (!cube) return { hdu, section };
    return cube.span ? { hdu, section: section.with(cube.axis - 1, cube.span) } : [];
  });
}
