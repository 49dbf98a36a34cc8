import type { Stamp } from '@almagest/archive/registry';
import { PAGE_SIZE } from '../records/capabilities';
import { datestampOf } from '../records/formats';
import { OaiError } from './oai-error';
import type { Arguments } from './request';

/** The set that holds all records whose authority a registry manages. Here that is all of them. */
export const MANAGED_SET = 'ivo_managed';

/** A place in a list. A resumption token holds all of it, so any API can go on, at any time. */
export interface Place {
  readonly metadataPrefix: string;
  readonly from: string;
  readonly until: string;
  /** The last identifier that was sent. Unlike a count, it skips nothing if records come and go. */
  readonly after: string;
}

export interface Page {
  readonly stamps: readonly Stamp[];
  /** Only for a list of several pages. The last one's token is empty. */
  readonly resumption?: { token: string; cursor: number; completeListSize: number };
}

const SECOND = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ`;
const PLACE = new RegExp(String.raw`^(ivo_vor|oai_dc) (${SECOND}) (${SECOND}) (ivo://\S+) end$`);

export function placeOf({ resumptionToken, metadataPrefix = '', from, until }: Arguments): Place {
  if (resumptionToken !== undefined) return readToken(resumptionToken);
  const toSecond = (day: string, time: string): string =>
    day.includes('T') ? day : `${day}T${time}Z`;
  return {
    metadataPrefix,
    from: toSecond(from ?? '0001-01-01', '00:00:00'),
    until: toSecond(until ?? '9999-12-31', '23:59:59'),
    after: '',
  };
}

/** `stamps` must be in the order of their identifiers. */
export function pageAt(place: Place, stamps: readonly Stamp[]): Page {
  const matching = stamps.filter(({ updated }) => {
    const datestamp = datestampOf(updated);
    return datestamp >= place.from && datestamp <= place.until;
  });
  const left = matching.filter(({ identifier }) => identifier > place.after);
  const sent = left.slice(0, PAGE_SIZE);
  const last = sent.at(-1);
  if (!last) throw new OaiError('noRecordsMatch', 'No record was changed in that span of time.');
  const hasMore = left.length > sent.length;
  if (!hasMore && place.after === '') return { stamps: sent };
  return {
    stamps: sent,
    resumption: {
      token: hasMore ? writeToken({ ...place, after: last.identifier }) : '',
      cursor: matching.length - left.length,
      completeListSize: matching.length,
    },
  };
}

/** Its last word shows that a token was not cut short. */
function writeToken({ metadataPrefix, from, until, after }: Place): string {
  return Buffer.from([metadataPrefix, from, until, after, 'end'].join(' ')).toString('base64url');
}

function readToken(token: string): Place {
  const [, metadataPrefix, from, until, after] =
    PLACE.exec(Buffer.from(token, 'base64url').toString()) ?? [];
  if (!metadataPrefix || !from || !until || !after) throw unknownToken();
  return { metadataPrefix, from, until, after };
}

export function unknownToken(): OaiError {
  return new OaiError('badResumptionToken', 'This registry gave out no such resumptionToken.');
}
