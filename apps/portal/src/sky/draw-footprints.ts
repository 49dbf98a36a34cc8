import type { GeoProjection } from 'd3-geo';
import { ROW_COLOUR, SELECTED_COLOUR } from '../canvas/picking';
import { strokeLines } from './backdrop';
import type { Sight } from './footprints';

export function drawFootprints(
  context: CanvasRenderingContext2D,
  projection: GeoProjection,
  { selected, others }: Sight,
): void {
  context.save();
  context.globalAlpha = 0.7;
  strokeLines(context, projection, others, ROW_COLOUR);
  [context.globalAlpha, context.lineWidth] = [1, 2.5];
  strokeLines(context, projection, selected, SELECTED_COLOUR);
  context.restore();
}
