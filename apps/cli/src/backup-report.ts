import type { Manifest } from '@almagest/backup';
import { counted, say } from './terminal';

function size(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function sayContents({ takenAt, contents, files, bytes }: Manifest): void {
  say(`
  Taken     ${takenAt.slice(0, 19).replace('T', ' ')} UTC
  Tables    ${contents.tables.toLocaleString('en')}, with ${counted(contents.rows, 'row')}
  Users     ${contents.users.toLocaleString('en')}
  Jobs      ${contents.jobs.toLocaleString('en')}
  Size      ${size(bytes)} in ${counted(files, 'file')}
`);
}

/** `remarkOn` adds to the line of a folder. */
export function sayWhatIsNotHeld(
  { contents: { fileFolders } }: Manifest,
  remarkOn: (root: string) => string = () => '',
): void {
  say(
    `A backup holds neither your settings nor the files that tables serve, such as FITS frames${fileFolders.length > 0 ? '. Those are in:' : '.'}`,
  );
  for (const { table, root } of fileFolders) say(`  ${root}, for ${table}${remarkOn(root)}`);
}
