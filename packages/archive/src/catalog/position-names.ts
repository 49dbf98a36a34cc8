import type { Field } from '@almagest/formats';
import { namedAsPosition } from './position';

/** Columns whose names or UCDs say that they hold a position. */
export interface NamedPosition {
  /** A longitude and a latitude, one text with both, or the seven parts of a position that CDS splits up. */
  readonly columns: readonly Field[];
  /** The frame that their names or UCDs imply. */
  readonly frame?: string | undefined;
  /** Their names only resemble those of a position, so the operator should check. */
  readonly isGuess?: boolean;
}

const NUMBERS = ['double', 'float', 'int', 'short', 'long'];

export function isNumber({ type }: Field): boolean {
  return NUMBERS.includes(type);
}

/** The positions that a table may have, the likeliest first. Names are expected in lower case. */
export function namedPositions(fields: readonly Field[]): NamedPosition[] {
  const single = fields.filter((field) => isNumber(field) || field.type === 'text');
  const usual = [single.filter(isNumber), single.filter(({ type }) => type === 'text'), single]
    .flatMap((some) => namedAsPosition(some))
    .map(({ ra, dec }) => ({ columns: [ra, dec] }));
  const all = [
    ...usual,
    ...splitPositions(single),
    ...equatorialPairs(single),
    ...otherPairs(single),
    ...joinedPositions(single),
  ];
  // A column belongs to the likeliest position that claims it.
  const kept: NamedPosition[] = [];
  for (const named of all)
    if (!kept.some(({ columns }) => columns.some((column) => named.columns.includes(column))))
      kept.push(named);
  return kept;
}

const OTHER_FRAMES = [
  {
    frame: 'galactic',
    ucds: 'pos.galactic.lon pos.galactic.lat',
    names:
      'glon glat, _glon _glat, glon_deg glat_deg, gal_l gal_b, gal_lon gal_lat, gal_long gal_lat, glong glat, lii bii, l_deg b_deg, gl gb, galactic_longitude galactic_latitude',
  },
  {
    frame: 'ecliptic',
    ucds: 'pos.ecliptic.lon pos.ecliptic.lat',
    names: 'elon elat, ecl_lon ecl_lat',
  },
  { frame: 'supergalactic', ucds: 'pos.supergalactic.lon pos.supergalactic.lat', names: 'sgl sgb' },
];

/** What may follow `ra` and leave it the table's own position: a frame, a unit, or how it was found. */
const USUAL_ENDING =
  /^(_|[bj]?(1[89]|20)\d\d(_0)?|icrs|fk[45]|deg(rees?)?|rad(ians?)?|h(rs?|ours?|ms)?|d(ms)?|j|str(ing)?|sex|mean|stack)*/;

const RIGHT_ASCENSION = /^(_?|.+_)(?:r_?a|alpha(?:win|psf|peak)?(?=_[bj]\d))(.*)$/;
const DECLINATIONS = ['declination', 'decl', 'dec', 'de', 'delta(?:win|psf|peak)?'].map(
  (word) => new RegExp(`^(_?|.+_)${word}(.*)$`),
);

/** Words that make it an error, a motion or an offset. */
const NO_POSITION =
  /^[edunqf]_|pm|mu_|err|sig|unc|delta|off|diff|rms|cov|corr|rate|var|std|min|max|low|up|high/;

interface NameParts {
  /** What a right ascension's name has in common with its partner's. */
  readonly key: string;
  /** What it has beside the usual words, such as `coord` or `sdss`. */
  readonly extra: string;
}

function partsOf(pattern: RegExp, { name, type }: Field): NameParts | undefined {
  const [, start, ending = ''] = pattern.exec(name) ?? [];
  if (start === undefined || !['double', 'float', 'text'].includes(type)) return undefined;
  const extra = start.replace(/^_$/, '') + ending.replace(USUAL_ENDING, '');
  const frame = /(1[89]|20)\d\d|icrs|mean|stack/.exec(ending)?.[0] ?? '';
  return NO_POSITION.test(extra) ? undefined : { key: `${extra} ${frame}`, extra };
}

/** Equatorial pairs under less usual names, such as `ra1950`, `ramean` or `coord_ra`. */
function equatorialPairs(fields: readonly Field[]): NamedPosition[] {
  const declinations = fields.flatMap((field) =>
    DECLINATIONS.flatMap((pattern) => partsOf(pattern, field) ?? []).map((parts) => ({
      field,
      ...parts,
    })),
  );
  // In an ephemeris, a bare Delta is a distance.
  declinations.sort((a, b) => Number(a.field.name === 'delta') - Number(b.field.name === 'delta'));
  const pairs = fields.flatMap((ra, index) => {
    const parts = partsOf(RIGHT_ASCENSION, ra);
    const next = fields[index + 1];
    // Whole hours with their minutes beside them are only a part of a position.
    if (!parts || /^(ra.*?)?_?d?m(in)?$/.test(next?.name ?? '')) return [];
    const alike = declinations.filter(
      ({ field }) => (field.type === 'text') === (ra.type === 'text'),
    );
    const dec =
      alike.find(({ key }) => key === parts.key) ??
      alike.find(({ field, extra }) => field === next && extra === parts.extra) ??
      alike.find(({ field }) => field === next && /^ra_.* dec?_/.test(`${ra.name} ${next.name}`));
    return dec ? { columns: [ra, dec.field], isGuess: parts.extra !== '' || dec.extra !== '' } : [];
  });
  return pairs.sort((a, b) => Number(a.isGuess) - Number(b.isGuess));
}

/** Texts that may hold both coordinates, as SIMBAD writes them. */
function joinedPositions(fields: readonly Field[]): NamedPosition[] {
  return fields
    .filter(({ name, type }) => type === 'text' && !/gal|ecl/.test(name))
    .filter(({ name }) => /coord|^pos(ition)?(_|$)|ra_?dec|^(icrs|j2000)$/.test(name))
    .map((field) => ({ columns: [field], isGuess: true }));
}

/** The seven parts, and the flags that may stand between them. */
const LONGEST_SPLIT = 12;

/** RAh, RAm, RAs, DE-, DEd, DEm and DEs, as CDS writes a position. The sign and the seconds may be missing. */
function splitPositions(fields: readonly Field[]): NamedPosition[] {
  return fields.flatMap((hours, start) => {
    const [, middle, end] = /^ra(.*?)_?h(?:rs?|ours?)?(.*)$/.exec(hours.name) ?? [];
    if (middle === undefined || end === undefined) return [];
    const parts = fields.slice(start, start + LONGEST_SPLIT).flatMap((field) => {
      const role = roleOf(field.name.replace(middle, '').replace(end, '').replaceAll('_', ''));
      return role ? { field, role } : [];
    });
    const [layout] =
      /^rah ram( ras)? (de )?ded dem( des)?/.exec(parts.map(({ role }) => role).join(' ')) ?? [];
    const columns = parts.slice(0, layout?.split(' ').length).map(({ field }) => field);
    return layout ? { columns } : [];
  });
}

/** Such as `ram` for RAm, RAdm (in tenths) or ra_min, and `de` for the sign. */
function roleOf(name: string): string | undefined {
  const [, axis, part = ''] =
    /^(ra|de)c?(?:d?(m|s)|(h|d|m|s)(?:rs?|ours?|eg|in|ec)?|sign|sgn)?$/
      .exec(name)
      ?.filter(Boolean) ?? [];
  return axis && axis + part;
}

/** Names that may mean other things. SExtractor's world coordinates are equatorial if its image's were. */
const GUESSES = [
  ['x_world y_world', undefined],
  ['xwin_world ywin_world', undefined],
  ['xpeak_world ypeak_world', undefined],
  ['xpsf_world ypsf_world', undefined],
  ['xmodel_world ymodel_world', undefined],
  ['l b', 'galactic'],
] as const;

/** Galactic, ecliptic and supergalactic pairs, and those whose names do not tell. */
function otherPairs(fields: readonly Field[]): NamedPosition[] {
  const pairBy = (names: string, keyOf: (field: Field) => string | undefined): Field[] =>
    names.split(' ').flatMap((name) => fields.find((field) => keyOf(field) === name) ?? []);
  const pairs = OTHER_FRAMES.flatMap(({ frame, ucds, names }) =>
    [
      pairBy(ucds, ({ ucd }) => ucd?.toLowerCase().split(';')[0]),
      ...names.split(', ').map((pair) => pairBy(pair, ({ name }) => name)),
    ].map((columns): NamedPosition => ({ columns, frame })),
  );
  const guessed = GUESSES.map(([names, frame]) => ({
    columns: pairBy(names, ({ name }) => name),
    frame,
    isGuess: true,
  }));
  return [...pairs, ...guessed].filter(({ columns }) => columns.length === 2);
}
