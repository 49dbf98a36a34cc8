'use client';

import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useUser, type User } from '../service/archive';
import { posting, request } from '../service/http';
import { TextField } from '../site/field';
import { Loaded, Problem } from '../site/states';
import { Tokens } from './tokens';

export function AccountPage(): ReactNode {
  return (
    <div className="page slim">
      <Loaded query={useUser()} waiting="Loading…">
        {(user) => (user ? <Account user={user} /> : <SignIn />)}
      </Loaded>
    </div>
  );
}

/** Nothing that was fetched for one user may stay for the next. */
function useSessionChange(
  path: string,
): UseMutationResult<Response, Error, Record<string, string>> {
  const client = useQueryClient();
  return useMutation({
    mutationFn: (fields: Record<string, string>) => request(path, posting(fields)),
    onSuccess() {
      client.removeQueries({ type: 'inactive' });
      return client.resetQueries({ queryKey: ['user'] });
    },
  });
}

function SignIn(): ReactNode {
  const [username, setUsername] = useState('');
  const [password, setPassword] = useState('');
  const login = useSessionChange('/tap/login');
  return (
    <form className="panel" action={() => login.mutate({ username, password })}>
      <h1>Sign in</h1>
      <p className="muted">
        Public data needs no account. Sign in to see your programs’ proprietary rows. The archive’s
        operator gives out accounts.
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

function Account({ user }: { user: User }): ReactNode {
  const logout = useSessionChange('/tap/logout');
  return (
    <>
      <div className="bar">
        <h1>{user.name}</h1>
        <button type="button" onClick={() => logout.mutate({})}>
          Sign out
        </button>
      </div>
      <Problem error={logout.error} />
      <p>
        {user.programs.length > 0
          ? `You see the proprietary rows of ${user.programs.join(', ')}.`
          : 'You are a member of no program yet, so you see the public rows.'}
      </p>
      <Tokens />
    </>
  );
}
