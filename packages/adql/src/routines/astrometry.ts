import type { Frame } from '../tree/nodes';
import { expression, procedure, refuse } from './routine';

/**
 * The axes of ICRS in each frame, as astropy has them. ECLIPTIC is the mean ecliptic and equinox
 * of J2000; FK4 is at equinox and epoch B1950.
 */
const ICRS_AXES: Readonly<Record<Frame, readonly (readonly number[])[]>> = {
  ICRS: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  GALACTIC: [
    [-0.054875657713, 0.494109437193, -0.86766613756],
    [-0.873437051956, -0.444829721223, -0.198076337273],
    [-0.483835073617, 0.746982183987, 0.455983813687],
  ],
  ECLIPTIC: [
    [1, 3.289700416258e-8, -1.020704472071e-7],
    [-7.078369026538e-8, 0.917482129915, -0.397776999444],
    [8.056213977613e-8, 0.397776999444, 0.917482129915],
  ],
  FK4: [
    [0.9999256809515, -0.01118137220385, -0.004858959705285],
    [0.01118137175388, 0.9999374861373, -2.725853209427e-5],
    [0.004858960740739, -2.707332853597e-5, 0.9999881948141],
  ],
};

/** FK4 positions include this part of the annual aberration, up to 0.34 arcsec. */
const E_TERMS = "'{-1.625574e-6, -3.191905e-7, -1.384291e-7}'";

/** One astronomical unit a year, in km/s. */
const AU_PER_YEAR = '4.740470463533348';

const AXIS_CASES = Object.entries(ICRS_AXES).map(
  ([frame, axes]) => `WHEN '${frame}' THEN '{${axes.flat().join(',')}}'::float8[]`,
);

export const ASTROMETRY = [
  expression('icrs_axes(frame text)', 'float8[]', `CASE frame ${AXIS_CASES.join(' ')} END`),

  // Converts each pair of coordinates, and so leaves a circle's radius alone.
  procedure(
    'change_frame(shape float8[], source text, target text)',
    'float8[]',
    `
    DECLARE s float8[] := adql.icrs_axes(source); t float8[] := adql.icrs_axes(target); v float8[];
    BEGIN
      FOR i IN 1 .. cardinality(shape) - 1 BY 2 LOOP
        v := adql.vector(shape[i], shape[i + 1]);
        IF source = 'FK4' THEN v := adql.add(v, -1, ${E_TERMS}); END IF;
        v := ARRAY[adql.dot(s[1:3], v), adql.dot(s[4:6], v), adql.dot(s[7:9], v)];
        v := adql.add(adql.add(adql.add('{0,0,0}', v[1], t[1:3]), v[2], t[4:6]), v[3], t[7:9]);
        IF target = 'FK4' THEN v := adql.add(v, 1, ${E_TERMS}); END IF;
        shape[i : i + 1] := adql.direction(v);
      END LOOP;
      RETURN shape;
    END`,
  ),

  // Uniform motion in space, in units of the star's distance at the first epoch.
  procedure(
    'propagate(ra float8, de float8, parallax float8, pmra float8, pmde float8, rv float8, ref_epoch float8, out_epoch float8)',
    'float8[]',
    `
    DECLARE
      step float8 := radians((out_epoch - ref_epoch) / 3.6e6);
      outward float8 := 1 + step * coalesce(rv * parallax, 0) / ${AU_PER_YEAR};
      v float8[] := adql.add('{0,0,0}', outward, adql.vector(ra, de));
    BEGIN
      v := adql.add(v, step * coalesce(pmra, 0), adql.vector(ra + 90, 0));
      RETURN adql.direction(adql.add(v, step * coalesce(pmde, 0), adql.vector(ra, de + 90)));
    END`,
    '',
  ),

  expression(
    'healpix_index(level int4, lon float8, lat float8)',
    'int8',
    `healpix_nest(level, spoint(radians(nullif(lon, 'NaN')), radians(nullif(lat, 'NaN'))))`,
  ),
  procedure(
    'healpix_centre(level int4, cell int8)',
    'float8[]',
    `
    DECLARE centre spoint;
    BEGIN
      IF level NOT BETWEEN 0 AND 29 OR cell < 0 OR cell >= 12::int8 << (2 * level) THEN
        ${refuse('There is no HEALPix cell % at order %.', 'cell', 'level')}
      END IF;
      centre := centre_of_healpix_nest(level, cell);
      RETURN adql.point(degrees(long(centre)), degrees(lat(centre)));
    END`,
  ),
];
