import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useSite, useUser } from '../service/archive';
import type { Session } from '../service/session';
import { logoOf } from './logo';
import { useLastVisit } from './visits';

const PAGES = {
  '/search': 'Search',
  '/query': 'ADQL',
  '/tables': 'Tables',
  '/jobs': 'Jobs',
  '/about': 'About',
};
const TITLES: Readonly<Record<string, string>> = {
  ...PAGES,
  '/results': 'Result',
  '/account': 'Account',
  '/operator': 'Operator',
};

export function Header({ session }: { session: Session | undefined }): ReactNode {
  const [path, site] = [usePathname(), useSite().data];
  // Its answer also tells the session who is signed in.
  const user = useUser().data;
  return (
    <header className="masthead">
      <title>
        {[TITLES[path.replace(/\/$/, '')], site?.name ?? 'Archive'].filter(Boolean).join(' · ')}
      </title>
      <link rel="icon" href={logoOf(site)} />
      <a className="skip" href="#main">
        Skip to the content
      </a>
      <Link className="brand" href="/">
        {site && <img className={site.logo ? 'logo' : 'star'} src={logoOf(site)} alt="" />}
        <span>{site?.name ?? 'Home'}</span>
      </Link>
      <nav aria-label="Main">
        {Object.entries(PAGES).map(([page, label]) => (
          <PageLink key={page} page={page} label={label} />
        ))}
        {user?.isOperator && <PageLink page="/operator" label="Operator" />}
      </nav>
      <div className="personal">
        <PageLink page="/account" label={(!session?.hasEnded && session?.user) || 'Sign in'} />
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

function PageLink({ page, label }: { page: string; label: string }): ReactNode {
  return (
    <Link href={useLastVisit(page)} aria-current={usePathname() === page ? 'page' : undefined}>
      {label}
    </Link>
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
