/** The protocol's last code, `noSetHierarchy`, is for a repository without sets. This one has a set. */
type Code =
  | 'badArgument'
  | 'badResumptionToken'
  | 'badVerb'
  | 'cannotDisseminateFormat'
  | 'idDoesNotExist'
  | 'noMetadataFormats'
  | 'noRecordsMatch';

/** A failure that OAI-PMH has a code for. It is answered with status 200. */
export class OaiError extends Error {
  constructor(
    readonly code: Code,
    message: string,
  ) {
    super(message);
  }
}
