import { FRAME_NAMES, readFrameName, unitNamed, type PositionUnit } from '@almagest/sky';
import { z } from 'zod';
import { text } from '../yaml/values';

export function positionUnit(place: string): z.ZodType<PositionUnit> {
  return text(place)
    .transform(unitNamed)
    .pipe(z.custom<PositionUnit>(Boolean, `${place} must be degrees, hours or radians`));
}

export function frameName(place: string): z.ZodType<string> {
  return text(place)
    .transform(readFrameName)
    .pipe(z.string(`${place} must be ${FRAME_NAMES}`));
}
