'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { Suspense, useEffect, useState, type ReactNode } from 'react';
import {
  forgetLeftOvers,
  goOnAnonymously,
  isLeftOver,
  useSession,
  type Session,
} from '../service/session';
import { Footer } from './footer';
import { Header } from './header';
import { SiteNotice } from './site-notice';
import { VisitRecorder } from './visits';

export function Shell({ children }: { children: ReactNode }): ReactNode {
  // Every page depends on the archive and the address, so the built HTML holds only the frame.
  const session = useSession();
  const isAccountPage = usePathname() === '/account';
  return (
    // Nothing that was fetched for one user may stay for the next.
    <Fetched key={JSON.stringify(session)}>
      <Header session={session} />
      <SiteNotice />
      <main id="main">
        {session && isLeftOver(session) ? (
          <Clearing session={session} />
        ) : session?.hasEnded && !isAccountPage ? (
          <SessionEnded user={session.user} />
        ) : (
          session && (
            <Suspense>
              <VisitRecorder />
              {children}
            </Suspense>
          )
        )}
      </main>
      <Footer />
    </Fetched>
  );
}

function Fetched({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(
    () =>
      new QueryClient({
        // Offline, a request would otherwise wait without a word.
        defaultOptions: {
          queries: { retry: false, staleTime: Infinity, networkMode: 'always' },
          mutations: { networkMode: 'always' },
        },
      }),
  );
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

/** Loads the page anew, without the search that its address holds. */
function Clearing({ session }: { session: Session }): ReactNode {
  useEffect(() => {
    void forgetLeftOvers(session).then(() => location.replace(location.pathname));
  }, [session]);
  return null;
}

function SessionEnded({ user }: Pick<Session, 'user'>): ReactNode {
  return (
    <div className="page slim panel" role="alert">
      <h1>Your session has ended</h1>
      <p>
        You are no longer signed in as {user}. What you have typed is kept. Without signing in, you
        see only public rows, and not the jobs of {user}.
      </p>
      <div className="bar start">
        <Link className="button primary" href="/account">
          Sign in again
        </Link>
        <button type="button" onClick={goOnAnonymously}>
          Go on anonymously
        </button>
      </div>
    </div>
  );
}
