import { useQuery } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { getJson, posting, promptly, request, ServiceError } from '../service/http';
import { beginSession, goOnAnonymously, useSession } from '../service/session';
import { Loaded, Problem } from '../site/states';
import { useAction } from '../site/use-action';
import { HiddenUserName, useNewPassword } from './new-password';

function secretInAddress(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get('link');
}

/** The secret of the password link that led here, and the way to take it out of the address. */
export function useLinkSecret(): [secret: string | null, forget: () => void] {
  const [secret, setSecret] = useState(secretInAddress);
  useEffect(() => {
    const stop = new AbortController();
    addEventListener('hashchange', () => setSecret(secretInAddress()), stop);
    return () => stop.abort();
  }, []);
  const forget = (): void => {
    history.replaceState(null, '', location.pathname);
    setSecret(null);
  };
  return [secret, forget];
}

interface Props {
  readonly secret: string;
  readonly onDone: () => void;
}

/** Where a password link leads. */
export function PasswordLink({ secret, onDone }: Props): ReactNode {
  // No request is sent for a session that has ended, and whoever has a link needs none.
  const hasEnded = useSession()?.hasEnded;
  useEffect(() => {
    if (hasEnded) goOnAnonymously();
  }, [hasEnded]);
  const link = useQuery({
    queryKey: ['password link', secret],
    queryFn: () => getJson<{ name: string }>('/api/password/link', promptly(posting({ secret }))),
    enabled: !hasEnded,
  });
  if (link.error instanceof ServiceError && link.error.status === 404)
    return (
      <div className="panel">
        <h1>This link does not work</h1>
        <Problem error={link.error} />
        <button type="button" onClick={onDone}>
          Go on
        </button>
      </div>
    );
  return (
    <Loaded query={link} waiting="Checking the link…">
      {({ name }) => <SetPassword name={name} secret={secret} onDone={onDone} />}
    </Loaded>
  );
}

function SetPassword({ name, secret, onDone }: Props & { name: string }): ReactNode {
  const next = useNewPassword();
  const reset = useAction(async () => {
    const password = next.read();
    await request('/api/password/reset', promptly(posting({ secret, new_password: password })));
    // The link is used up, so if signing in fails, the form for that is the way on.
    await request('/tap/login', promptly(posting({ username: name, password }))).finally(onDone);
    beginSession(name);
  });
  return (
    <form className="panel" action={() => reset.start()}>
      <h1>Set your password</h1>
      <p>
        Your user name is <strong>{name}</strong>.
      </p>
      <HiddenUserName name={name} />
      {next.fields}
      <Problem error={reset.error} />
      <button className="primary" disabled={reset.isPending}>
        Set the password and sign in
      </button>
    </form>
  );
}
