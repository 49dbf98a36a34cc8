import { ASTROMETRY } from './astrometry';
import { POLYGONS } from './polygons';
import { SCALARS } from './scalars';
import { SPHERE } from './sphere';

/**
 * Creates or updates the schema `adql`, whose routines translated queries call. Run it once on
 * a database that has pgSphere, and again after each upgrade of this package.
 */
export const SUPPORT_SQL: string = [
  'CREATE SCHEMA IF NOT EXISTS adql;',
  ...SPHERE,
  ...POLYGONS,
  ...ASTROMETRY,
  ...SCALARS,
].join('\n');
