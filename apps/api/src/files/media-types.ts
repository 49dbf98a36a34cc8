const FITS = /\.(fits?|fts|fz)(\.gz)?$/i;

/** Nothing that a browser would run as a page is among these. */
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

/** A Content-Disposition that holds any name, with a plain one for old clients. */
export function attachment(name: string): string {
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  const plain = name.replace(/[^\w.+-]/g, '_');
  return `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${escaped}`}`;
}
