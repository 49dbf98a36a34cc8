import { invalid, type Jobs, type Submitter } from '@almagest/archive';
import type { RequestParameters } from '../http/parameters';
import { readFilter, readInstant } from '../uws/requests';

type JobSearch = Parameters<Jobs['history']['count']>[0];

const MAX_SEARCH_LENGTH = 500;

export function readJobSearch(
  { user, visitor }: Submitter,
  parameters: RequestParameters,
): JobSearch {
  const text = parameters.get('search') ?? '';
  if (text.length > MAX_SEARCH_LENGTH)
    throw invalid(`A search of jobs has at most ${MAX_SEARCH_LENGTH} characters.`);
  return {
    owner: user?.name,
    visitor,
    words: text.split(/\s+/).filter(Boolean),
    phases: readFilter(parameters).phases ?? [],
    upTo: readInstant(parameters, 'upto'),
  };
}
