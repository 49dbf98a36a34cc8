import type { ListLine } from '@almagest/portal/contract/targets';
import {
  ICRS,
  isCoarse,
  readPosition,
  type Conventions,
  type WrittenPosition,
} from '@almagest/sky';
import { LineError } from './line-error';

export type Target = Omit<ListLine, 'line'>;

const MAX_LABEL_LENGTH = 200;

export function tidyLabel(text: string): string {
  const label = text
    .slice(0, 2 * MAX_LABEL_LENGTH)
    .replace(/[\s\p{Cc}\ufffe\uffff]+/gu, ' ')
    .trim();
  return label.slice(0, MAX_LABEL_LENGTH).toWellFormed();
}

export function placed(label: string, { position, frame, uncertainty }: WrittenPosition): Target {
  return {
    label: tidyLabel(label),
    position,
    frame: frame === ICRS ? undefined : frame,
    uncertainty,
  };
}

/** A target that is given by one text alone, which may be a position or a name. */
export function named(text: string, conventions?: Conventions): Target {
  const label = tidyLabel(text);
  if (!label) throw new LineError('It has neither a position nor a name.');
  const written = readPosition(text, conventions);
  if (!written) return { label, name: label };
  return { ...placed(label, written), name: isCoarse(written) ? label : undefined };
}
