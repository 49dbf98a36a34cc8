/**
 * A Content-Disposition for a file of any name. Old clients get a plain ASCII form of the name.
 *
 * The package content-disposition is not used because it leaves the quotes off a simple name, and
 * astroquery finds the name only after `filename="`.
 */
export function attachment(name: string): string {
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  const plain = name.replace(/[^\w.+-]/g, '_');
  return `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${escaped}`}`;
}
