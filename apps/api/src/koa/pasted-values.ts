import { invalid } from '@almagest/archive';
import { RequestParameters } from '../http/parameters';

/** Where a pasted value ends at the latest. */
const NEXT_PARAMETER = /&(?:return_mode|instrument|koaid|filehand|format)=/i;

/**
 * What a parameter may mean, the likeliest first. PyKOA pastes `filehand` and `koaid` into the URL as they
 * are, so `+`, `&` and `%` stand for themselves. Other clients encode them.
 */
export function pastedValues(url: string, name: 'filehand' | 'koaid'): string[] {
  const rest = new RegExp(`[?&]${name}=(.*)`, 'is').exec(url)?.[1] ?? '';
  const [pasted = ''] = rest.split(NEXT_PARAMETER, 1);
  if (!pasted) throw invalid(`The parameter ${name} is missing.`);
  const asForm = decoded(pasted);
  // Even a pasted value has its spaces and its letters outside ASCII escaped on the way.
  const unescaped = decoded(pasted.replace(/[+&]/g, encodeURIComponent));
  // Only a client that encodes the whole value escapes a slash.
  const likeliest = /%2F/i.test(pasted) ? asForm : unescaped;
  const beforeOthers = decoded(pasted.replaceAll('+', '%2B'));
  return [...new Set([likeliest, unescaped, pasted, beforeOthers, asForm])].filter(Boolean);
}

function decoded(value: string): string {
  return new RequestParameters({ url: `?value=${value}`, body: undefined }).get('value') ?? '';
}
