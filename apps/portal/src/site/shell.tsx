'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { useState, useSyncExternalStore, type ReactNode } from 'react';
import { useSite, useUser } from '../service/archive';

const PAGES = { '/search': 'Search', '/query': 'ADQL', '/tables': 'Tables', '/jobs': 'Jobs' };
const TITLES: Readonly<Record<string, string>> = {
  ...PAGES,
  '/results': 'Result',
  '/account': 'Account',
};

const neverChanges = () => (): void => undefined;

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { retry: false, staleTime: Infinity, networkMode: 'always' } },
      }),
  );
  // Every page depends on the archive and the address, so the built HTML holds only the frame.
  const isInBrowser = useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
  return (
    <QueryClientProvider client={client}>
      <Header />
      <main id="main">{isInBrowser && children}</main>
    </QueryClientProvider>
  );
}

function Header(): ReactNode {
  const path = usePathname();
  const [site, user] = [useSite().data, useUser().data];
  const link = (href: string, label: string): ReactNode => (
    <Link key={href} href={href} aria-current={path === href ? 'page' : undefined}>
      {label}
    </Link>
  );
  return (
    <header className="masthead">
      <title>{[TITLES[path], site?.name ?? 'Archive'].filter(Boolean).join(' · ')}</title>
      <a className="skip" href="#main">
        Skip to the content
      </a>
      <Link className="brand" href="/">
        {site?.name ?? 'Home'}
      </Link>
      <nav aria-label="Main">{Object.entries(PAGES).map(([href, label]) => link(href, label))}</nav>
      <div className="personal">
        {link('/account', user?.name ?? 'Sign in')}
        <button
          type="button"
          className="quiet"
          aria-label="Switch between light and dark"
          onClick={switchTheme}
        >
          <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden>
            <circle cx="8" cy="8" r="6.5" fill="none" stroke="currentColor" strokeWidth="1.5" />
            <path d="M8 1.5a6.5 6.5 0 0 1 0 13z" fill="currentColor" />
          </svg>
        </button>
      </div>
    </header>
  );
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
  localStorage.setItem('theme', dataset.theme);
}
