import { ICRS, type PositionUnit } from '@almagest/sky';
import type { Keywords } from '../keywords';

/** Two keywords that say where a telescope pointed, or where its target is. */
export interface PointingKeywords {
  readonly ra: string;
  readonly dec: string;
  /** Of plain numbers, where the names or a mission's conventions fix it. */
  readonly unit?: PositionUnit | undefined;
  /** Where they fix the frame, whatever EQUINOX says. */
  readonly frame?: string | undefined;
  /** Keywords that give the equinox of this pair alone. */
  readonly equinox?: readonly string[];
  /** It may be anywhere in the telescope's field, as a fibre is, and so far from the other pairs. */
  readonly mayBeOffAxis?: boolean;
}

function pairs(names: string, facts: Partial<PointingKeywords> = {}): PointingKeywords[] {
  return names.split(' ').map((pair) => {
    const [ra = '', dec = ra.replace('RA', 'DEC')] = pair.split('/');
    return { ra, dec, ...facts };
  });
}

const DEGREES = { unit: 'degrees' } as const;
const ICRS_DEGREES = { unit: 'degrees', frame: ICRS } as const;

/** The likeliest first. A name alone has a partner with DEC in place of RA. */
const POINTING_KEYWORDS: readonly PointingKeywords[] = [
  ...pairs('PLUG_RA RAOBJ', { ...ICRS_DEGREES, mayBeOffAxis: true }), // SDSS spectra
  ...pairs('RA', { equinox: ['RADECEQ'] }),
  ...pairs('RA_DEG', DEGREES),
  ...pairs('OBJCTRA'), // amateurs' programs
  ...pairs('RA_TARG', ICRS_DEGREES), // HST
  ...pairs('TELRA', { equinox: ['TELEQUIN', 'TELEPOCH'] }),
  ...pairs('TARG_RA', DEGREES), // JWST
  ...pairs('RA_OBJ RA_PNT RA_NOM RA_CENT RA_REF RA_RQST', DEGREES), // other space missions
  ...pairs('RA2000 RAJ2000 RAJ2000/DEJ2000 RA_J2000', { frame: ICRS }),
  ...pairs('RADEG RA-DEG RA-D RA_D RASTART', DEGREES),
  ...pairs('RA/DECL RA/DE RA_HMS/DEC_DMS RASTRNG TEL_RA TEL-RA RA_TEL RA-TEL RABASE MEANRA'),
  ...pairs('TCSRA TCS_RA RA-MNT'),
  ...pairs('LRA SRA', DEGREES), // IUE's large and small apertures
  ...pairs('OBSRA OBS_RA OBS-RA RA_OBS RA-OBS CENTRA CENT-RA POSTN-RA/POSTN-DE ALPHA/DELTA'),
  ...pairs('OBJRA OBJ_RA OBJ-RA', { equinox: ['OBJEQUIN', 'OBJEPOCH'] }),
  ...pairs('TARGRA', { equinox: ['TARGEQUI'] }),
  ...pairs('CAT-RA', { equinox: ['CAT-EQUI'] }),
];

/** These count only where nothing else gives a position, since GLON can also be geographic. */
export const GALACTIC_KEYWORDS = pairs('GLON/GLAT GAL_LONG/GAL_LAT GAL-LONG/GAL-LAT LII/BII', {
  unit: 'degrees',
  frame: 'galactic',
});

/** A pair that a descriptor names, with the frame that those names are known to have. */
export function namedPair(ra: string, dec: string): PointingKeywords {
  const known = [...POINTING_KEYWORDS, ...GALACTIC_KEYWORDS].find((pair) => pair.ra === ra);
  return { ...known, ra, dec };
}

/** A list of photons covers the telescope's whole field, and its target may be well off the axis. */
export function pointingKeywordsFor(keywords: Keywords): readonly PointingKeywords[] {
  if (keywords.text('EXTNAME') !== 'EVENTS') return POINTING_KEYWORDS;
  const isAxis = ({ ra }: PointingKeywords): number => Number(ra === 'RA_PNT' || ra === 'RA_NOM');
  return POINTING_KEYWORDS.toSorted((a, b) => isAxis(b) - isAxis(a)).map((pair) => ({
    ...pair,
    mayBeOffAxis: true,
  }));
}
