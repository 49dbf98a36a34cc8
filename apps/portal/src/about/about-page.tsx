'use client';

import type { ReactNode } from 'react';
import type { Site } from '../../contract';
import { useSite } from '../service/archive';
import { serviceUrl } from '../service/base-path';
import { Code } from '../site/code';
import { logoOf } from '../site/logo';
import { Loaded } from '../site/states';
import { MailLink, Terms } from '../site/terms';

export function AboutPage(): ReactNode {
  return (
    <div className="page about">
      <Loaded query={useSite()} waiting="Loading…">
        {(site) => <About site={site} />}
      </Loaded>
    </div>
  );
}

function About({ site }: { site: Site }): ReactNode {
  const { name, description, about = '', contact, logo } = site;
  const paragraphs = about.split(/\n\s*\n/).filter((paragraph) => paragraph.trim());
  return (
    <>
      {logo && <img className="logo" src={logoOf(site)} alt="" />}
      <h1>About {name}</h1>
      <p className="lead">{description}</p>
      {paragraphs.map((paragraph, index) => (
        <p key={index}>{paragraph}</p>
      ))}
      <Terms heading="h2" />
      {contact && (
        <section className="stack">
          <h2>Contact</h2>
          <address>
            {contact.name && <div>{contact.name}</div>}
            {contact.email && <MailLink email={contact.email} />}
          </address>
        </section>
      )}
      <section className="stack">
        <h2>For programs</h2>
        <p className="muted">TOPCAT, pyvo and astroquery reach the same tables here.</p>
        <Code label="TAP address">{`${serviceUrl()}/tap`}</Code>
      </section>
    </>
  );
}
