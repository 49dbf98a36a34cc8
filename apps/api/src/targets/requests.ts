import { invalid, quoted } from '@almagest/archive';
import type { OpenFile } from '@almagest/formats';
import { APPARENT, POSITION_UNITS, readFrameName } from '@almagest/sky';
import { readCount, type RequestParameters } from '../http/parameters';
import type { Choices } from './lists/read-list';

export function sentList({ files }: RequestParameters): OpenFile {
  const file = files.get('list');
  if (!file) throw invalid('Send the list as a file in the part "list" of a multipart form.');
  return file;
}

export function readChoices(parameters: RequestParameters): Choices {
  const [unitText, frameText] = [parameters.get('unit'), parameters.get('frame')];
  const unit = POSITION_UNITS.find((name) => name === unitText);
  if (unitText !== undefined && !unit)
    throw invalid(`UNIT must be ${POSITION_UNITS.join(' or ')}, not ${quoted(unitText)}.`);
  const frame = frameText === undefined ? undefined : readFrameName(frameText);
  if (frameText !== undefined && (!frame || frame === APPARENT))
    throw invalid(
      `FRAME must be ICRS, galactic, ecliptic or an equinox such as B1950, not ${quoted(frameText)}.`,
    );
  const [label, ra, dec] = ['label', 'ra', 'dec'].map((name) => readCount(parameters, name, 0));
  return { label, ra, dec, unit, frame };
}
