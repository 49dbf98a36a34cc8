import { posix } from 'node:path';
import { publicName, type Association, type Calibration } from '@almagest/archive';
import { linkTo, type Link } from './link';

/** The links to a frame's calibrations and products. A client expects an address in each, so what is lacking gets none. */
export function relatedLinks({ calibrations, products }: Association): Link[] {
  return [
    ...calibrations.flatMap((calibration) => {
      const { file, role, through } = calibration;
      // A flat's dark must not be taken for the frame's own.
      return file ? linkTo(file, `#${through ? 'calibration' : role}`, describe(calibration)) : [];
    }),
    ...products.flatMap(({ file, path, table }) =>
      file ? linkTo(file, '#derivation', `${posix.basename(path)}, from ${publicName(table)}`) : [],
    ),
  ];
}

function describe({ kind, path, days, through }: Calibration): string {
  const hours = 24 * Math.abs(days);
  const span = hours < 48 ? `${hours.toFixed(2)} hours` : `${(hours / 24).toFixed(1)} days`;
  const other = through ? posix.basename(through) : 'the frame';
  return `${kind}: ${posix.basename(path)}, ${span} ${days < 0 ? 'before' : 'after'} ${other}`;
}
