const FITS = /\.(fits?|fts|fz)(\.gz)?$/i;

/** HTML and SVG are left out on purpose: a browser would run their scripts as our own pages. */
const TYPES: readonly (readonly [RegExp, string])[] = [
  [/\.gz$/i, 'application/gzip'],
  [FITS, 'application/fits'],
  [/\.png$/i, 'image/png'],
  [/\.jpe?g$/i, 'image/jpeg'],
  [/\.(txt|log|tbl)$/i, 'text/plain'],
  [/\.csv$/i, 'text/csv'],
];

export function mediaTypeOf(path: string): string {
  return TYPES.find(([name]) => name.test(path))?.[1] ?? 'application/octet-stream';
}

export function isFitsName(path: string): boolean {
  return FITS.test(path);
}
