// Tells the tables that record observations from the catalogues, which know where an object is.

import type { PublishedTable } from '../catalog/metadata';

const EXPOSURE_NAME = /^(t_)?exp(osure)?_?time$|^(elaptime|itime|airmass)$/i;

/** Its rows are frames, so a row's position is where the telescope pointed. */
export function holdsFrames(table: PublishedTable): boolean {
  const { features, columns } = table;
  if (features.files || features.obscore) return true;
  // A timestamp alone may be a supernova's discovery, and an exposure alone a survey's depth.
  return (
    hasTimestamp(table) &&
    columns.some(({ name, ucd = '' }) => EXPOSURE_NAME.test(name) || ucd.includes('obs.exposure'))
  );
}

/** It may list an object many times, and is asked for a name only after the catalogues. */
export function isLog(table: PublishedTable): boolean {
  return hasTimestamp(table) || holdsFrames(table);
}

function hasTimestamp({ columns }: PublishedTable): boolean {
  return columns.some(({ type }) => type === 'timestamp');
}
