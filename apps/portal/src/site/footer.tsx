import Link from 'next/link';
import type { ReactNode } from 'react';
import { useSite } from '../service/archive';
import { LicenceLink, MailLink } from './terms';

export function Footer(): ReactNode {
  const { name, contact, licence, acknowledgement } = useSite().data ?? {};
  if (!contact && !licence && !acknowledgement) return null;
  return (
    <footer className="colophon">
      <span>{name}</span>
      {contact && (
        <span>Contact: {contact.email ? <MailLink email={contact.email} /> : contact.name}</span>
      )}
      {licence && (
        <span>
          Licence: <LicenceLink {...licence} />
        </span>
      )}
      {acknowledgement && <Link href="/about">How to acknowledge</Link>}
    </footer>
  );
}
