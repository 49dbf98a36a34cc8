import { invalid, PERIODS, quoted, readDayRange, type UsageRequest } from '@almagest/archive';
import type { RequestParameters } from '../http/parameters';

export function readUsageRequest(parameters: RequestParameters): UsageRequest {
  const text = parameters.get('by') ?? 'month';
  const by = PERIODS.find((period) => period === text.toLowerCase());
  if (!by) throw invalid(`BY must be ${PERIODS.join(' or ')}, not ${quoted(text)}.`);
  return { by, ...readDayRange(parameters.get('from'), parameters.get('to')) };
}
