import type { HeaderChoices } from '@almagest/archive/publishing';
import type { z } from 'zod';
import { frameName, positionUnit } from '../coordinates/descriptor-entries';
import { listOf, section, text } from '../yaml/values';
import { isZone, SCALE_NAMES } from '../headers/time/moments';

function keywordList(place: string): z.ZodType<string[]> {
  const keyword = text(`Each keyword in ${place}`).transform((name) =>
    name.toUpperCase().replace(/^HIERARCH /, ''),
  );
  return listOf(keyword);
}

/** A descriptor's entry `headers`. */
export const headerChoices: z.ZodType<HeaderChoices> = section('headers', {
  position: keywordList('position')
    .refine(
      (names) => names.length === 2 || names.join() === 'WCS',
      'The position of headers must be two keywords, like [TELRA, TELDEC], or wcs',
    )
    .optional(),
  unit: positionUnit('The unit of headers').optional(),
  frame: frameName('The frame of headers').optional(),
  time: keywordList('time')
    .refine(
      (names) => names.length === 1 || names.length === 2,
      'The time of headers must be one keyword, or a date and a clock, like [DATE-OBS, UT]',
    )
    .optional(),
  timescale: text('The timescale of headers')
    .toUpperCase()
    .refine(
      (name) => isZone(name) || SCALE_NAMES.some((scale) => scale === name),
      `The timescale of headers must be one of ${SCALE_NAMES.join(', ')}, or a zone such as UTC-5`,
    )
    .optional(),
});
