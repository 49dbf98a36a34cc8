import { SELECTED_COLOUR, type Point } from '../../canvas/picking';
import type { Size } from '../../site/use-size';
import type { Cuts } from './cuts';
import type { Pixels } from './images';
import type { Compass } from './orientation';
import { shade, type Stretch } from './stretch';
import { toScreen, type Viewport, type Window } from './viewport';

const MARK_COLOUR = '#6fdcae';
const [COMPASS_RADIUS, NEEDLE_LENGTH] = [38, 22];

/** A window in greys. Its first row is the image's lowest, so it is drawn upside down. */
export interface Picture extends Window {
  readonly canvas: HTMLCanvasElement;
}

export function pictureOf(pixels: Pixels, cuts: Cuts, stretch: Stretch): Picture {
  const greys = new ImageData(shade(pixels.values, cuts, stretch), pixels.columns);
  const { width, height } = greys;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(greys, 0, 0);
  return { ...pixels, canvas };
}

export function drawPicture(
  context: CanvasRenderingContext2D,
  { canvas, x, y, width, height, bin }: Picture,
  viewport: Viewport,
  screen: Size,
): void {
  context.save();
  context.translate(...toScreen(viewport, screen, [x + 0.5, y + 0.5]));
  context.scale(viewport.scale, -viewport.scale);
  context.imageSmoothingEnabled = viewport.scale * bin < 1;
  // The last row and column may be means of fewer pixels, and are that much narrower.
  context.drawImage(canvas, 0, 0, width / bin, height / bin, 0, 0, width, height);
  context.restore();
}

/** With a dark rim, so that it shows on white too. */
function strokePath(context: CanvasRenderingContext2D, path: Path2D, colour: string): void {
  [context.strokeStyle, context.lineWidth] = ['#000a', 3.5];
  context.stroke(path);
  [context.strokeStyle, context.lineWidth] = [colour, 1.5];
  context.stroke(path);
}

export function drawRegion(context: CanvasRenderingContext2D, outline: readonly Point[]): void {
  const path = new Path2D();
  for (const point of outline) path.lineTo(...point);
  path.closePath();
  strokePath(context, path, SELECTED_COLOUR);
}

/** Its arms leave the point itself free. */
export function drawCross(context: CanvasRenderingContext2D, [x, y]: Point): void {
  const arms = `M${x - 12} ${y} h7 m10 0 h7 M${x} ${y - 12} v7 m0 10 v7`;
  strokePath(context, new Path2D(arms), MARK_COLOUR);
}

/** In the lower left corner. */
export function drawCompass(
  context: CanvasRenderingContext2D,
  { north, east }: Compass,
  screen: Size,
): void {
  const [x, y] = [COMPASS_RADIUS + 8, screen.height - COMPASS_RADIUS - 8];
  context.fillStyle = '#0a0f1ccc';
  context.beginPath();
  context.arc(x, y, COMPASS_RADIUS, 0, 2 * Math.PI);
  context.fill();
  context.fillStyle = MARK_COLOUR;
  context.font = '600 11px system-ui, sans-serif';
  [context.textAlign, context.textBaseline] = ['center', 'middle'];
  for (const [letter, degrees] of Object.entries({ N: north, E: east })) {
    const angle = (degrees * Math.PI) / 180;
    const at = (length: number): Point => [
      x - length * Math.sin(angle),
      y - length * Math.cos(angle),
    ];
    strokePath(context, new Path2D(`M${x} ${y} L${at(NEEDLE_LENGTH).join(' ')}`), MARK_COLOUR);
    context.fillText(letter, ...at(NEEDLE_LENGTH + 8));
  }
}
