import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { getJson, posting, promptly, request } from '../service/http';
import { Code } from '../site/code';
import { Confirm } from '../site/confirm';
import { TextField } from '../site/field';
import { Loaded, Problem } from '../site/states';
import { onSingleClick, useAction } from '../site/use-action';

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
  const create = useAction(async () => {
    const made = await getJson<{ id: string; secret: string }>(
      '/api/tokens',
      promptly(posting({ label })),
    );
    setLabel('');
    await tokens.refetch();
    return made;
  });
  const [doomed, setDoomed] = useState<Token>();
  const revoke = async ({ id }: Token): Promise<void> => {
    await request(`/api/tokens/${id}`, promptly({ method: 'DELETE' }));
    await tokens.refetch();
  };
  return (
    <section className="panel">
      <h2>API tokens</h2>
      <p className="muted">
        A script sends one as <code>Authorization: Bearer TOKEN</code>, and then sees what you see.
      </p>
      <form className="bar" action={() => create.start()}>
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
      <Problem error={create.error} />
      {create.outcome && tokens.data?.some(({ id }) => id === create.outcome?.id) && (
        <>
          <p className="notice" role="status">
            Copy it now. It cannot be shown again.
          </p>
          <Code label="New token">{create.outcome.secret}</Code>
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
                  <button
                    type="button"
                    className="small"
                    onClick={onSingleClick(() => setDoomed(token))}
                  >
                    Revoke
                  </button>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      {doomed && (
        <Confirm
          question={`Revoke the token “${doomed.label || doomed.id}”?`}
          verb="Revoke"
          act={() => revoke(doomed)}
          onClose={() => setDoomed(undefined)}
        >
          <p>Scripts that use it will be refused.</p>
        </Confirm>
      )}
    </section>
  );
}
