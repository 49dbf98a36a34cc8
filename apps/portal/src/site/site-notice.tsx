import type { ReactNode } from 'react';
import { useSite } from '../service/archive';

/** What the operator has to tell everybody, such as a coming downtime. */
export function SiteNotice(): ReactNode {
  const notice = useSite().data?.notice;
  if (!notice) return null;
  return (
    <aside className="notice of-site" aria-label="Notice">
      {notice}
    </aside>
  );
}
