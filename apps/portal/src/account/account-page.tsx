'use client';

import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { useUser, type User } from '../service/archive';
import { getJson, posting, promptly, request } from '../service/http';
import { beginSession, markSignedOut, useSession } from '../service/session';
import { TextField } from '../site/field';
import { Loaded, Problem } from '../site/states';
import { useAction } from '../site/use-action';
import { latestVisit } from '../site/visits';
import { ChangePassword } from './change-password';
import { PasswordLink, useLinkSecret } from './password-link';
import { Teams } from './teams';
import { Tokens } from './tokens';

export function AccountPage(): ReactNode {
  const [session, account] = [useSession(), useUser()];
  const [secret, forgetSecret] = useLinkSecret();
  return (
    <div className="page slim">
      {secret !== null ? (
        <PasswordLink secret={secret} onDone={forgetSecret} />
      ) : session?.user && !session.hasEnded ? (
        <Loaded query={account} waiting="Loading…">
          {(user) => user && <Account user={user} />}
        </Loaded>
      ) : (
        <SignIn earlierUser={session?.user ?? null} />
      )}
    </div>
  );
}

/** `earlierUser` is the one whose session has just ended. */
function SignIn({ earlierUser }: { earlierUser: string | null }): ReactNode {
  const router = useRouter();
  const [username, setUsername] = useState(earlierUser ?? '');
  const [password, setPassword] = useState('');
  const login = useAction(async () => {
    const { name } = await getJson<User>('/tap/login', posting({ username, password }));
    const origin = latestVisit();
    if (origin && (earlierUser ?? name) === name) router.replace(origin);
    beginSession(name);
  });
  return (
    <form className="panel" action={() => login.start()}>
      <h1>Sign in</h1>
      <p className="muted">
        Public data needs no account. Sign in to see your programs’ proprietary rows. The archive’s
        operator gives out accounts, and a link with which to set a forgotten password.
      </p>
      <TextField
        label="User name"
        autoComplete="username"
        autoCapitalize="none"
        required
        value={username}
        onChange={setUsername}
      />
      <TextField
        label="Password"
        type="password"
        autoComplete="current-password"
        required
        value={password}
        onChange={setPassword}
      />
      <Problem error={login.error} />
      <button className="primary" disabled={login.isPending}>
        Sign in
      </button>
    </form>
  );
}

function describeAccess({ isStaff, programs }: User): string {
  if (isStaff) return 'You are on the staff, so you see the proprietary rows of all programs.';
  return programs.length > 0
    ? `You see the proprietary rows of ${programs.join(', ')}.`
    : 'You are a member of no program yet, so you see the public rows.';
}

function Account({ user }: { user: User }): ReactNode {
  const logout = useAction(() => request('/tap/logout', promptly(posting({}))).then(markSignedOut));
  return (
    <>
      <div className="bar">
        <h1>{user.name}</h1>
        <button type="button" onClick={() => logout.start()}>
          Sign out
        </button>
      </div>
      <Problem error={logout.error && `You are still signed in. ${logout.error.message}`} />
      <p>
        {describeAccess(user)}{' '}
        <span className="muted">
          Signing out clears the rows, drafts and uploads in all of this browser’s tabs. Your jobs
          stay in your account, and the addresses of your searches in the browser’s history.
        </span>
      </p>
      {user.isOperator && (
        <p>
          You are an operator:{' '}
          <Link href="/operator">see the queue, queries, usage and storage</Link>.
        </p>
      )}
      <Teams />
      <Tokens />
      <ChangePassword user={user.name} />
    </>
  );
}
