import { readPosition, separation, type SkyPoint } from '@almagest/sky';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ListLine } from '../../contract/targets';
import { askNameLocally } from './requests';

/** Wrong columns or a wrong unit spoil every line, but a short list that was typed may have one odd line. */
const LINES_CHECKED = 20;
const FAR_DEGREES = 1;
/** It has a letter, or is a bare designation such as 00420917+4111070. */
const MAY_BE_NAME = /\p{L}|^[\d.]{4,}[+−-]\d/u;
/** As in `NGC 1068 (M77)` and `NGC 3379 = M105`. */
const SECOND_NAME = /(?<=\S)( ?[(=]| \/).*/;
/** As in `Q0957+561`. Whether it is of B1950 or J2000 makes less than a degree. */
const OLDER_NAME = /^(?:[A-Z\d]*[A-Z][A-Z\d]*? ?(?<![JB] ?))?(\d{4}[+-]\d{2,4})$/;

/** Warns where a label is a known object that lies far from its line's position, as when magnitudes were taken for one. */
export function LabelCheck({ lines }: { lines: readonly ListLine[] }): ReactNode {
  const sample = lines
    .filter(
      ({ position, name, label }) =>
        position && !name && label.length > 2 && MAY_BE_NAME.test(label),
    )
    .slice(0, LINES_CHECKED);
  const { data: doubt } = useQuery({
    queryKey: ['labels', sample],
    async queryFn({ signal }) {
      for (const { label: whole, position = [0, 0] as const } of sample) {
        const label = whole.replace(SECOND_NAME, '');
        if (isFarFromDigits(label, position))
          return `The digits of “${label}” are far from where its line puts it.`;
        const known = await askNameLocally(label, signal);
        if ('unknown' in known) continue;
        const degrees = separation(position, [known.ra, known.dec]);
        if (degrees > FAR_DEGREES && !known.elsewhere)
          return `${known.source} has “${label}” ${Math.round(degrees)}° away from where its line puts it.`;
      }
      return null;
    },
  });
  return (
    doubt && (
      <p className="notice assumed">
        {doubt} Check the columns, the unit and the frame. With None for the RA column, the labels
        are looked up as names.
      </p>
    )
  );
}

/** A designation such as J0534+2200 holds its own position. */
function isFarFromDigits(label: string, position: SkyPoint): boolean {
  try {
    const own = readPosition(label.replace(OLDER_NAME, 'B$1'));
    return (
      own?.uncertainty !== undefined &&
      separation(own.position, position) > FAR_DEGREES + own.uncertainty
    );
  } catch {
    // A label need not be a position.
    return false;
  }
}
