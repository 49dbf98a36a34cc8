// The columns that a search shows unless others are asked for.

import { findNumberColumns } from '@almagest/archive/publishing';
import type { Field } from '@almagest/formats';

/** A table of up to so many columns shows them all. */
const MAX_NARROW = 24;
const BASICS = 12;
const MAX_MAGNITUDES = 3;
const MAX_FACTS = 6;

/** The error, limit or flag of another column. */
const ACCESSORY = /^(e|err|f|l)_|err(or|[12])?$|_?(flag|flg)$|(?<!s)lim$|m?sig(com)?$/i;
/** The keywords with which every FITS header begins. They say how its bytes are laid out. */
const STRUCTURE = /^(simple|xtension|bitpix|naxis\d*|extend|[pg]count|bzero|bscale)$/i;
const SETTING = /^(utdatetime|exptime|elaptime|filter)$/i;

/** What people first ask of an object or a frame, each by its column's name or UCD. */
const FACTS: readonly (readonly [name: RegExp, ucd?: RegExp])[] = [
  [/^(class|o?type|imagetyp|koaimtyp)$|spec_?type$|^sp_?type?$/i, /^src\.(class|spType)/i],
  [/^(common_?names?|assoc1?)$/i],
  [/^(redshift|z_?spec)$/i, /^src\.redshift/i],
  [/(^|_)(plx|parallax|distance)$|_dist$/i, /^pos\.(parallax|distance)/i],
  [/(^|_)(orb)?per(iod)?$/i, /^time\.period/i],
  [/(^|_)(rad[ej]?|radius|majax)$/i, /^phys\.(size|angSize)/i],
  [/(^|_)b?mass[ej]?$/i, /^phys\.mass/i],
  [/(^|_)teff$/i, /^phys\.temperature/i],
  [/^flux$/i],
  [/^(snr|sig2nois|signif(_avg|icance)?)$/i],
  [/^(progpi|pi_?name)$/i],
];

/** All columns of a narrow table. Of a wide one, the basics, and one column for each fact that they lack. */
export function choosePrincipal(fields: readonly Field[], searched: readonly string[]): string[] {
  const names = fields.map(({ name }) => name);
  if (names.length <= MAX_NARROW) return names;
  const plain = fields.filter(
    ({ name, ucd = '' }) =>
      !ACCESSORY.test(name) && !STRUCTURE.test(name) && !ucd.includes('stat.error'),
  );
  const basics = chooseBasics(fields, plain, searched);
  const facts = FACTS.flatMap(([name, ucd]) => {
    const alike = plain
      .filter((field) => name.test(field.name) || ucd?.test(field.ucd ?? ''))
      .map((field) => field.name);
    return alike.some((one) => basics.includes(one)) ? [] : alike.slice(0, 1);
  });
  const chosen = [...basics, ...facts.slice(0, MAX_FACTS)];
  return names.filter((name) => chosen.includes(name));
}

/** Those that are searched, a few magnitudes, a frame's time, exposure and filter, and then the first. */
function chooseBasics(
  fields: readonly Field[],
  plain: readonly Field[],
  searched: readonly string[],
): string[] {
  // Numbers in other catalogues are indexed for look-ups, but are mostly empty.
  const numbers = findNumberColumns(fields).map(({ column }) => column.name);
  const telling = searched.filter((name) => !numbers.includes(name));
  const magnitudes = plain.filter(({ name, unit }) => unit === 'mag' || /mag$/i.test(name));
  const settings = plain.filter(({ name }) => SETTING.test(name));
  const others = [...magnitudes.slice(0, MAX_MAGNITUDES), ...settings, ...plain, ...fields].map(
    ({ name }) => name,
  );
  return [...new Set([...telling, ...others])].slice(0, BASICS);
}
