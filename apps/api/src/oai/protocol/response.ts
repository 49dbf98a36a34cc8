import { element, type Markup } from '@almagest/formats';
import type { RequestParameters } from '../../http/parameters';
import { xmlPieces } from '../../tap/xml-pieces';
import { datestampOf, XSI } from '../records/formats';
import { OaiError } from './oai-error';
import { readRequest, type OaiRequest } from './request';
import { ANSWERS, type Repository } from './verbs';

const NAMESPACE = 'http://www.openarchives.org/OAI/2.0/';

/** Identifiers that surely pass for a URI, as the schema wants of one that an answer repeats. */
const PLAIN_URI = /^[a-z]+:(?!\/\/[^/]*:)[\w.~!*'()+=:/-]+$/i;

/** The whole answer to a request, in pieces. */
export function responseTo(
  parameters: RequestParameters,
  repository: Repository,
): Iterable<string> {
  let request: OaiRequest | undefined;
  try {
    request = readRequest(parameters);
    const { outline, items = [] } = ANSWERS[request.verb](request, repository);
    return xmlPieces(envelope(repository, request, element(request.verb, {}, outline)), [items]);
  } catch (error) {
    if (!(error instanceof OaiError)) throw error;
    const body = element('error', { code: error.code }, error.message);
    return xmlPieces(envelope(repository, request, body), []);
  }
}

/** It repeats the request's arguments, unless they could not be read. */
function envelope(
  { now, sources }: Repository,
  request: OaiRequest | undefined,
  body: Markup,
): Markup {
  const identifier = PLAIN_URI.exec(request?.identifier ?? '')?.[0];
  return element(
    'OAI-PMH',
    {
      xmlns: NAMESPACE,
      'xmlns:xsi': XSI,
      'xsi:schemaLocation': `${NAMESPACE} ${NAMESPACE}OAI-PMH.xsd`,
    },
    element('responseDate', {}, datestampOf(now)),
    element('request', { ...request, identifier }, `${sources.serviceUrl}/oai`),
    body,
  );
}
