import { invalid, quoted, type JobFilter, type JobLimits } from '@almagest/archive';
import { toChoice, type RequestParameters } from '../http/parameters';

/** The parameters that steer a job and are no part of its query. */
export const CONTROLS = ['phase', 'action', 'executionduration', 'destruction'];

/** All that UWS names, though jobs here never take the last four. */
const PHASES = [
  'PENDING',
  'QUEUED',
  'EXECUTING',
  'COMPLETED',
  'ERROR',
  'ABORTED',
  'UNKNOWN',
  'HELD',
  'SUSPENDED',
  'ARCHIVED',
];

export function readLimits(parameters: RequestParameters): JobLimits {
  return {
    executionDuration: readCount(parameters, 'executionduration', 0),
    destroyAt: readInstant(parameters, 'destruction'),
  };
}

export function readFilter(parameters: RequestParameters): JobFilter {
  const phases = parameters.all('phase').map((phase) => toChoice(phase, 'phase', PHASES));
  return {
    phases: phases.length > 0 ? phases : undefined,
    after: readInstant(parameters, 'after'),
    last: readCount(parameters, 'last', 1),
  };
}

/** pyvo sends whole numbers as `600.0`. */
export function readCount(
  parameters: RequestParameters,
  name: string,
  least: number,
): number | undefined {
  const text = parameters.get(name);
  if (text === undefined) return undefined;
  const count = Number(text.trim() || NaN);
  if (!(Number.isFinite(count) && count >= least))
    throw invalid(`${name.toUpperCase()} must be a number from ${least} up, not ${quoted(text)}.`);
  return Math.ceil(count);
}

/** A time without a zone is in UTC. */
function readInstant(parameters: RequestParameters, name: string): Date | undefined {
  const text = parameters.get(name);
  if (text === undefined) return undefined;
  const [, day, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?(Z|[+ -]\d\d:\d\d)?$/.exec(
      text.trim(),
    ) ?? [];
  const instant = new Date(`${day ?? 'none'}T${time}${zone.replace(' ', '+')}`);
  if (Number.isNaN(instant.getTime()))
    throw invalid(
      `${name.toUpperCase()} must be a time like 2030-01-31T12:00:00Z, not ${quoted(text)}.`,
    );
  return instant;
}
