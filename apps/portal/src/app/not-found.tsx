import Link from 'next/link';
import type { ReactNode } from 'react';

export default function NotFound(): ReactNode {
  return (
    <div className="state">
      <h1>There is no such page</h1>
      <Link className="button primary" href="/">
        Go to the first page
      </Link>
    </div>
  );
}
