import type { SkyPoint } from '@almagest/sky';

/** As in `15:52:00.960 +27:36:10.80`. */
export function toSexagesimal([ra, dec]: SkyPoint): string {
  const hours = inSixtieths(ra / 15, 3).replace(/^24/, '00');
  return `${hours} ${dec < 0 ? '-' : '+'}${inSixtieths(Math.abs(dec), 2)}`;
}

/** Rounds first, so that 59.999 seconds carry into the minutes. */
function inSixtieths(value: number, decimals: number): string {
  const perSecond = 10 ** decimals;
  const ticks = Math.round(value * 3600 * perSecond);
  const minutes = Math.floor(ticks / (60 * perSecond));
  const seconds = (ticks % (60 * perSecond)) / perSecond;
  const padded = (whole: number): string => String(whole).padStart(2, '0');
  return `${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}:${seconds.toFixed(decimals).padStart(decimals + 3, '0')}`;
}
