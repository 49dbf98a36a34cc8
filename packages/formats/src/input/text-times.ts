// How people write dates. The result is ISO 8601 in UTC, or undefined if the text is no date.

export type DateOrder = 'dmy' | 'mdy';

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const CLOCK = String.raw`(?:(?:T|,? +)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>[.,]\d{0,30})?)?(?: ?(?<half>[ap])m)? ?(?:Z|UTC?|GMT|(?<sign>[+-])(?<zoneHours>\d\d):?(?<zoneMinutes>\d\d)?)?|Z)?`;

const PATTERNS = [
  String.raw`(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?|[a-z]{3,9})\k<mark>(?<day>\d\d?)`,
  String.raw`(?<day>\d\d?)\.?[- /](?<month>[a-z]{3,9})\.?[- /](?<year>\d{4})`,
  String.raw`(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})`,
  // With dots, the day comes first in every country.
  String.raw`(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})`,
  String.raw`(?<first>\d\d?)(?<mark>[-/])(?<next>\d\d?)\k<mark>(?<year>\d{4})`,
].map((date) => new RegExp(`^${date}${CLOCK}$`, 'i'));

/** Most files have this, and it needs no arithmetic. February's last days take the long way. */
const PLAIN =
  /^[12]\d{3}-(?!02-(29|3)|(04|06|09|11)-31)(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])([T ]([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?Z?)?$/;

/** Without an order, 03/04/2020 is no date. Digits past the microsecond are kept. */
export function readTime(text: string, order?: DateOrder): string | undefined {
  if (PLAIN.test(text)) return text.length > 10 ? tidy(text) : text;
  for (const pattern of PATTERNS) {
    const parts: Partial<Record<string, string>> | undefined = pattern.exec(text)?.groups;
    if (!parts) continue;
    const { first, next } = parts;
    if (first === undefined) return toIso(parts);
    return (
      order &&
      toIso({
        ...parts,
        ...(order === 'dmy' ? { day: first, month: next } : { day: next, month: first }),
      })
    );
  }
  return undefined;
}

function tidy(plain: string): string {
  const fraction = plain.length > 19 ? plain.slice(19).replace(/\.?0*Z?$/, '') : '';
  return `${plain.slice(0, 10)}T${plain.slice(11, 19)}${fraction}`;
}

function toIso(parts: Partial<Record<string, string>>): string | undefined {
  const number = (name: string): number => Number(parts[name] ?? 0);
  const month =
    number('month') - 1 >= 0
      ? number('month') - 1
      : MONTHS.findIndex((name) => name.startsWith(parts.month?.toLowerCase() ?? '?'));
  const time = new Date(0);
  time.setUTCFullYear(number('year'), month, number('day'));
  const isDay = number('year') > 0 && time.getUTCMonth() === month;
  if (
    !isDay ||
    number('hour') > (parts.half ? 12 : 23) ||
    number('minute') > 59 ||
    number('second') > 60
  )
    return undefined;
  if (parts.hour === undefined) return time.toISOString().slice(0, 10);

  const hour = parts.half
    ? (number('hour') % 12) + (parts.half.toLowerCase() === 'p' ? 12 : 0)
    : number('hour');
  const offset = (parts.sign === '-' ? -1 : 1) * (number('zoneHours') * 60 + number('zoneMinutes'));
  time.setUTCHours(hour, number('minute') - offset, number('second'));
  const iso = time.toISOString();
  return iso.length === 24
    ? iso.slice(0, 19) + (parts.fraction?.replace(',', '.').replace(/\.?0*$/, '') ?? '')
    : undefined;
}
