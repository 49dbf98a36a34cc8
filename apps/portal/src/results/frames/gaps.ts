import type { FrameAssociations } from '../../../contract';
import { counted } from '../../site/format';

/** How long before or after `other` a calibration was taken, as in "3 hours before the frame". */
export function describeGap(days: number, other: string): string {
  const minutes = Math.abs(days) * 1440;
  const span =
    minutes < 1
      ? 'under a minute'
      : minutes < 120
        ? counted(Math.round(minutes), 'minute')
        : minutes < 2 * 1440
          ? counted(Math.round(minutes / 60), 'hour')
          : counted(Math.round(minutes / 1440), 'day');
  return `${span} ${days < 0 ? 'before' : 'after'} ${other}`;
}

/** Which kinds of calibration were not found, as in "dark for 3 frames". Empty if all were. */
export function describeNotFound(frames: readonly Pick<FrameAssociations, 'notFound'>[]): string {
  const counts = new Map<string, number>();
  for (const { notFound } of frames)
    for (const kind of notFound) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts].map(([kind, count]) => `${kind} for ${counted(count, 'frame')}`).join(', ');
}
