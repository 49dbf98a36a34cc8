import type { ReactNode } from 'react';
import type { JobDetails, Licence } from '../../contract';
import { useSite } from '../service/archive';
import { Code } from './code';

export function LicenceLink({ name, url }: Licence): ReactNode {
  return url ? (
    <a href={url} rel="license">
      {name}
    </a>
  ) : (
    name
  );
}

/** An address such as `a?bcc=b` must not add headers to the mail. */
export function MailLink({ email }: { email: string }): ReactNode {
  return <a href={`mailto:${encodeURIComponent(email).replace('%40', '@')}`}>{email}</a>;
}

interface TermsProps {
  readonly heading: 'h2' | 'h3';
  /** Without them, the site's are shown. */
  readonly terms?: JobDetails['terms'];
}

/** What is asked of those who use the data, if anything is. */
export function Terms({ heading: Heading, terms }: TermsProps): ReactNode {
  const site = useSite().data;
  const { licence, acknowledgement } = terms ?? site ?? {};
  if (!licence && !acknowledgement) return null;
  return (
    <section className="stack terms">
      <Heading>Using the data</Heading>
      {licence && (
        <p>
          Licence: <LicenceLink {...licence} />
        </p>
      )}
      {acknowledgement && (
        <>
          <p className="muted">If you publish work that uses these data, please include this.</p>
          <Code label="Acknowledgement">{acknowledgement}</Code>
        </>
      )}
    </section>
  );
}
