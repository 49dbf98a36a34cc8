const SEXAGESIMAL =
  /^([+\-−]?) *(\d{1,3})[ :hd°]+(\d\d?(?:\.\d*)?)(?:[ :m'′]+(\d\d?(?:\.\d*)?)?)?[ s"″]*$/i;

/** In degrees, from `12:30:45.6`, `12 30 45.6` or `12h30m45.6s`. Right ascension is in hours unless it says `d`. */
export function readSexagesimal(text: string, axis: 'ra' | 'dec'): number | undefined {
  const [, sign, whole, minutes, seconds = '0'] = SEXAGESIMAL.exec(text.trim()) ?? [];
  if (whole === undefined || Number(minutes) >= 60 || Number(seconds) > 60) return undefined;
  const scale = axis === 'ra' && !/[d°]/i.test(text) ? 240 : 3600;
  const degrees = (3600 * Number(whole) + 60 * Number(minutes) + Number(seconds)) / scale;
  if (degrees > (axis === 'ra' ? 360 : 91)) return undefined;
  return sign === '' || sign === '+' ? degrees : -degrees;
}
