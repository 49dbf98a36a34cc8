import { ArchiveError, quoted, type Config, type Site } from '@almagest/archive';

/** VOResource's pattern for an authority, without the signs that IVOA Identifiers 2.0 forbids. */
const AUTHORITY = /^[a-z\d][\w.~-]{2,}$/i;

/** OAI-PMH's pattern, in a form that needs no backtracking. */
const EMAIL = /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/;

/** A record needs a subject. This one is a concept of the Unified Astronomy Thesaurus. */
const USUAL_SUBJECTS = ['observational-astronomy'];

/** The site, with all that a record must have. */
export interface Publisher {
  readonly site: Site;
  /** Such as `ivo://obs.example`. Every identifier begins with it. */
  readonly authorityId: string;
  readonly authority: string;
  readonly organisation: string;
  readonly archiveName: string;
  readonly description: string;
  readonly contactName: string;
  readonly email: string;
  readonly subjects: readonly string[];
}

/** Refuses a site that lacks something, and says what. */
export function publisherOf(
  site: Site,
  { siteName, siteDescription }: Pick<Config, 'siteName' | 'siteDescription'>,
): Publisher {
  const { authority = '', publisher = '', subjects = [] } = site.registry ?? {};
  const { name: contactName = publisher, email = '' } = site.contact ?? {};
  const faults = [
    faultOf('registry.authority', authority, AUTHORITY, 'a name such as obs.example'),
    faultOf('registry.publisher', publisher, /\S/, "the organisation's name"),
    faultOf('contact.email', email, EMAIL, 'an address such as archive@obs.example'),
  ].filter(Boolean);
  if (faults.length > 0)
    throw new ArchiveError(
      'not-found',
      `This archive is not a publishing registry yet. ${faults.join(' ')} Its operator sets these in the archive's file, and runs \`almagest apply\`.`,
    );
  return {
    site,
    // Identifiers ignore letter case, so we write and compare them in lower case.
    authorityId: `ivo://${authority.toLowerCase()}`,
    authority: authority.toLowerCase(),
    organisation: publisher,
    archiveName: site.name ?? siteName,
    description: site.description ?? siteDescription,
    contactName,
    email,
    subjects: subjects.length > 0 ? subjects : USUAL_SUBJECTS,
  };
}

function faultOf(entry: string, value: string, pattern: RegExp, expected: string): string {
  if (value === '') return `site.${entry} is missing: it must be ${expected}.`;
  return pattern.test(value) ? '' : `site.${entry} must be ${expected}, not ${quoted(value)}.`;
}
