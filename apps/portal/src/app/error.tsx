'use client';

import type { ReactNode } from 'react';
import { Problem } from '../site/states';

/** Most often a part of the page could not be fetched, since the network or the service is down. */
export default function PageFault({ error }: { error: Error }): ReactNode {
  return (
    <div className="page">
      <Problem
        error={`This page could not be shown. What you have typed is kept. (${error.message})`}
      >
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Problem>
    </div>
  );
}
