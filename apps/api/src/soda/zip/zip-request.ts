import type { SelectionQuery } from '@almagest/archive';
import { readSelectionQuery } from '../../files/requests';
import { required, type RequestParameters } from '../../http/parameters';
import { requireOnly, single } from '../cutout-request';

export interface ZipRequest {
  readonly tableName: string;
  readonly query: SelectionQuery;
}

export function readZipRequest(parameters: RequestParameters): ZipRequest {
  requireOnly(parameters, ['TABLE', 'QUERY', 'UPLOAD']);
  return {
    tableName: required(single(parameters, 'TABLE'), 'TABLE'),
    query: required(
      single(parameters, 'QUERY') ? readSelectionQuery(parameters) : undefined,
      'QUERY',
    ),
  };
}
