import { quoted } from '@almagest/archive';
import type { RequestParameters } from '../../http/parameters';
import { OaiError } from './oai-error';

type Argument = 'identifier' | 'metadataPrefix' | 'from' | 'until' | 'set' | 'resumptionToken';

export type Arguments = Readonly<Partial<Record<Argument, string>>>;

interface Signature {
  readonly required: readonly Argument[];
  readonly optional: readonly Argument[];
}

const LIST: Signature = {
  required: ['metadataPrefix'],
  optional: ['from', 'until', 'set', 'resumptionToken'],
};

const VERBS = {
  Identify: { required: [], optional: [] },
  ListMetadataFormats: { required: [], optional: ['identifier'] },
  ListSets: { required: [], optional: ['resumptionToken'] },
  ListIdentifiers: LIST,
  ListRecords: LIST,
  GetRecord: { required: ['identifier', 'metadataPrefix'], optional: [] },
} satisfies Record<string, Signature>;

export type Verb = keyof typeof VERBS;

export interface OaiRequest extends Arguments {
  readonly verb: Verb;
}

/** The schema's pattern for a prefix, and for each level of a set's name. */
const WORD = /^[\w.!~*'()-]+$/;

export function readRequest(parameters: RequestParameters): OaiRequest {
  const verb = readVerb(parameters);
  const { required, optional }: Signature = VERBS[verb];
  const allowed = [...required, ...optional];
  const given: Partial<Record<Argument, string>> = {};
  for (const sent of Object.keys(parameters.toRecord(['verb']))) {
    const name = allowed.find((candidate) => candidate.toLowerCase() === sent);
    if (!name)
      refuse(`${verb} has no argument ${quoted(sent)}. It takes ${allowed.join(', ') || 'none'}.`);
    const [value, second] = parameters.all(sent);
    if (second !== undefined) refuse(`${name} is given twice.`);
    given[name] = value || refuse(`${name} is empty.`);
  }
  if (given.resumptionToken === undefined) {
    for (const name of required) if (!given[name]) refuse(`${verb} needs the argument ${name}.`);
    checkValues(given);
  } else if (Object.keys(given).length > 1) {
    refuse('A resumptionToken must be the only argument beside the verb.');
  }
  return { verb, ...given };
}

function readVerb(parameters: RequestParameters): Verb {
  const [verb = '', second] = parameters.all('verb');
  if (second === undefined && Object.hasOwn(VERBS, verb)) return verb as Verb;
  throw new OaiError('badVerb', `Give one verb of these: ${Object.keys(VERBS).join(', ')}.`);
}

function checkValues({ metadataPrefix, set, from, until }: Arguments): void {
  if (metadataPrefix && !WORD.test(metadataPrefix))
    refuse(`A metadataPrefix cannot be ${quoted(metadataPrefix)}.`);
  if (set && !set.split(':').every((level) => WORD.test(level)))
    refuse(`A set cannot be named ${quoted(set)}.`);
  for (const [name, text] of Object.entries({ from, until }))
    if (text && !isDatestamp(text))
      refuse(`${name} must be as in 2024-01-31 or 2024-01-31T23:59:59Z, not ${quoted(text)}.`);
  if (!from || !until) return;
  if (from.length !== until.length) refuse('from and until must both be days, or both be seconds.');
  if (from > until) refuse('from is later than until.');
}

function isDatestamp(text: string): boolean {
  if (!/^(?!0000)\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?$/.test(text)) return false;
  // JavaScript would take 30 February for a day in March.
  const moment = new Date(text);
  return !isNaN(moment.getTime()) && moment.toISOString().startsWith(text.replace('Z', ''));
}

function refuse(message: string): never {
  throw new OaiError('badArgument', message);
}
