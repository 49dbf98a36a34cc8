import { invalid, quoted } from '@almagest/archive';
import { readChoice, required, type RequestParameters } from '../../http/parameters';
import type { Cone } from './cone-counts';
import type { TableQuestion } from './statistics.service';

export function readTableQuestion(parameters: RequestParameters): TableQuestion {
  return {
    table: required(parameters.get('table'), 'TABLE'),
    column: parameters.get('column'),
    inFull: readChoice(parameters, 'full', ['0', '1']) === '1',
  };
}

export function readCone(parameters: RequestParameters): Cone {
  const degrees = (name: string, least: number, most: number): number => {
    const text = required(parameters.get(name), name.toUpperCase());
    const value = Number(text.trim() || NaN);
    if (!(value >= least && value <= most))
      throw invalid(
        `${name.toUpperCase()} must be from ${least} to ${most} degrees, not ${quoted(text)}.`,
      );
    return value;
  };
  return [degrees('ra', 0, 360), degrees('dec', -90, 90), degrees('radius', 0, 180)];
}
