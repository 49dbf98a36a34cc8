import { useMutation, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { getJson, posting, request } from '../service/http';
import { Code } from '../site/code';
import { TextField } from '../site/field';
import { Loaded, Problem } from '../site/states';

interface Token {
  readonly id: string;
  readonly label: string;
  readonly createdAt: string;
}

export function Tokens(): ReactNode {
  const [label, setLabel] = useState('');
  const tokens = useQuery({
    queryKey: ['tokens'],
    queryFn: () => getJson<Token[]>('/api/tokens'),
    gcTime: 0,
  });
  const onSuccess = (): Promise<unknown> => {
    setLabel('');
    return tokens.refetch();
  };
  const create = useMutation({
    mutationFn: () => getJson<{ id: string; secret: string }>('/api/tokens', posting({ label })),
    onSuccess,
  });
  const revoke = useMutation({
    mutationFn: (id: string) => request(`/api/tokens/${id}`, { method: 'DELETE' }),
    onSuccess,
  });
  return (
    <section className="panel">
      <h2>API tokens</h2>
      <p className="muted">
        A script sends one as <code>Authorization: Bearer TOKEN</code>, and then sees what you see.
      </p>
      <form className="bar" action={() => create.mutate()}>
        <TextField
          label="Label"
          hideLabel
          placeholder="What it is for"
          required
          maxLength={100}
          value={label}
          onChange={setLabel}
        />
        <button className="primary">Make a token</button>
      </form>
      <Problem error={create.error ?? revoke.error} />
      {create.data && tokens.data?.some(({ id }) => id === create.data.id) && (
        <>
          <p className="notice" role="status">
            Copy it now. It cannot be shown again.
          </p>
          <Code label="New token">{create.data.secret}</Code>
        </>
      )}
      <Loaded query={tokens} waiting="Loading your tokens…">
        {(list) =>
          list.length === 0 ? (
            <p className="muted">You have no tokens.</p>
          ) : (
            <ul className="stack">
              {list.map((token) => (
                <li key={token.id} className="bar">
                  <p>
                    {token.label || token.id}{' '}
                    <span className="muted">· made {token.createdAt.slice(0, 10)}</span>
                  </p>
                  <button type="button" className="small" onClick={() => revoke.mutate(token.id)}>
                    Revoke
                  </button>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </section>
  );
}
