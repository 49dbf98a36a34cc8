import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Team } from '../../contract/people';
import { address, getJson, posting, promptly, request } from '../service/http';
import { Confirm } from '../site/confirm';
import { TextField } from '../site/field';
import { Problem } from '../site/states';
import { onSingleClick, useAction } from '../site/use-action';

/** The programs of which the user is a PI. Others see nothing here. */
export function Teams(): ReactNode {
  const teams = useQuery({
    queryKey: ['teams'],
    queryFn: () => getJson<Team[]>('/api/members'),
    gcTime: 0,
  });
  return (
    <>
      <Problem error={teams.error} />
      {teams.data?.map((team) => (
        <Members key={team.program} team={team} onChange={teams.refetch} />
      ))}
    </>
  );
}

interface Props {
  readonly team: Team;
  readonly onChange: () => Promise<unknown>;
}

function Members({ team: { program, members }, onChange }: Props): ReactNode {
  const [newcomer, setNewcomer] = useState('');
  const add = useAction(async () => {
    await request('/api/members', promptly(posting({ program, user: newcomer })));
    setNewcomer('');
    await onChange();
  });
  const [leaving, setLeaving] = useState<string>();
  const remove = async (user: string): Promise<void> => {
    await request(address('/api/members', { program, user }), promptly({ method: 'DELETE' }));
    await onChange();
  };
  return (
    <section className="panel" aria-label={`Members of ${program}`}>
      <h2>Members of {program}</h2>
      <p className="muted">
        As its PI, you choose who sees its proprietary rows and files. A member needs an account,
        which the archive’s operator gives out.
      </p>
      <ul className="stack">
        {members.map(({ name, isPi }) => (
          <li key={name} className="bar">
            <p style={{ overflowWrap: 'anywhere' }}>{name}</p>
            {isPi ? (
              <span className="badge">PI</span>
            ) : (
              <button
                type="button"
                className="small"
                aria-label={`Remove ${name}`}
                onClick={onSingleClick(() => setLeaving(name))}
              >
                Remove
              </button>
            )}
          </li>
        ))}
      </ul>
      <form className="bar" action={() => add.start()}>
        <TextField
          label="New member"
          hideLabel
          placeholder="User name"
          autoCapitalize="none"
          required
          value={newcomer}
          onChange={setNewcomer}
        />
        <button className="primary">Add</button>
      </form>
      <Problem error={add.error} />
      {leaving && (
        <Confirm
          question={`Remove ${leaving} from ${program}?`}
          verb="Remove"
          act={() => remove(leaving)}
          onClose={() => setLeaving(undefined)}
        >
          <p>From their next query on, they will not see its proprietary rows.</p>
        </Confirm>
      )}
    </section>
  );
}
