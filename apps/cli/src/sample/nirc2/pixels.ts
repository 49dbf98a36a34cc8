import type { Frame } from './frames';
import { offsetBy, type SkyPosition } from './pointing';
import { Random } from './random';
import { fieldWidth, readout, type Setup } from './setups';
import { matrixOf, pixelOffset, type Matrix } from './wcs';

/** An image shows its frame's whole field in this many pixels each way. 120² fill whole FITS blocks. */
export const SIZE = 120;

/** The even light that falls on the detector, in counts. */
const LEVELS = { object: 900, flatlamp: 9300, flatlampoff: 300, dark: 0 };
const ELECTRONS_A_COUNT = 4;

const STARS_A_FIELD = 30;
/** In pixels. Beyond it a star adds less than a count. */
const STAR_REACH = 24;

/** Values row by row, as FITS has them. */
export type Pixels = Float64Array;

export function imageMatrix(frame: Frame): Matrix {
  return matrixOf(frame, fieldWidth(frame) / SIZE);
}

/** What the detector gives: its dark signal, its response times the light, and noise. */
export function expose(frame: Frame): Pixels {
  const [dark, response, light] = [darkSignal(frame), responseOf(frame), lightOn(frame)];
  const readVariance = (readout(frame).noise / ELECTRONS_A_COUNT) ** 2;
  const random = Random.from(frame.time / 10);
  return light.map((counts, cell) => {
    const signal = (dark[cell] ?? 0) + (response[cell] ?? 0) * counts;
    const noise = Math.sqrt(readVariance + signal / ELECTRONS_A_COUNT);
    // The difference of two even draws has a variance of 1/6.
    return Math.round(signal + noise * Math.sqrt(6) * (random.next() - random.next()));
  });
}

function draw(valueAt: (x: number, y: number) => number): Pixels {
  return new Float64Array(SIZE * SIZE).map((_, cell) =>
    valueAt(cell % SIZE, Math.floor(cell / SIZE)),
  );
}

/** Each quadrant has its own offset and stripes, and hot pixels grow with the exposure. */
function darkSignal({ size, integration, coadds }: Setup): Pixels {
  const random = Random.from(size);
  return draw((x, y) => {
    const quadrant = Number(x >= SIZE / 2) + 2 * Number(y >= SIZE / 2);
    const countsASecond = random.chance(0.004) ? random.between(10, 60) : 0.2;
    return 20 + 25 * quadrant + (x % 8 === 0 ? 30 : 0) + countsASecond * integration * coadds;
  });
}

/** Pixels differ a little, the corners get less light, and each filter has dust that casts shadows. */
function responseOf({ size, camera, filter }: Setup): Pixels {
  const [detector, optics] = [Random.from(size + 1), Random.from(filter.centre / camera.scale)];
  const dust = Array.from({ length: 3 }, () => [optics.between(0, SIZE), optics.between(0, SIZE)]);
  return draw((x, y) => {
    let response = 1 - (0.4 * ((x - SIZE / 2) ** 2 + (y - SIZE / 2) ** 2)) / SIZE ** 2;
    for (const [dustX = 0, dustY = 0] of dust)
      if ((x - dustX) ** 2 + (y - dustY) ** 2 < 36) response *= 0.85;
    return response * detector.between(0.96, 1.04);
  });
}

function lightOn(frame: Frame): Pixels {
  const { kind, target, pointing } = frame;
  const light = new Float64Array(SIZE * SIZE).fill(LEVELS[kind]);
  if (!target || !pointing) return light;
  const [matrix, centre] = [imageMatrix(frame), (SIZE - 1) / 2];
  for (const star of starsAround(target)) {
    const [x, y] = pixelOffset(matrix, pointing, star);
    addStar(light, centre + x, centre + y, star.peak);
  }
  return light;
}

/** The target, and fainter stars out to half an arcminute. They are the same in all its frames. */
function starsAround(target: SkyPosition): (SkyPosition & { peak: number })[] {
  const random = Random.from(1e6 * target.ra);
  const others = Array.from({ length: STARS_A_FIELD }, (_, rank) => {
    const [arcseconds, angle] = [2 * 1.1 ** rank, random.between(0, 2 * Math.PI)];
    const position = offsetBy(target, [arcseconds * Math.sin(angle), arcseconds * Math.cos(angle)]);
    return { ...position, peak: 150 * 20 ** random.next() };
  });
  return [{ ra: target.ra, dec: target.dec, peak: 20_000 }, ...others];
}

function addStar(light: Pixels, starX: number, starY: number, peak: number): void {
  const first = (middle: number): number => Math.max(0, Math.ceil(middle - STAR_REACH));
  const last = (middle: number): number => Math.min(SIZE - 1, middle + STAR_REACH);
  for (let y = first(starY); y <= last(starY); y++)
    for (let x = first(starX); x <= last(starX); x++) {
      const cell = y * SIZE + x;
      const moffat = (1 + ((x - starX) ** 2 + (y - starY) ** 2) / 4) ** -2;
      light[cell] = (light[cell] ?? 0) + peak * moffat;
    }
}
