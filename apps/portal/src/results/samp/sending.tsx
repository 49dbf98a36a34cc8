import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { PreparedLink } from '../../../contract/results';
import { useSite } from '../../service/archive';
import { serviceUrl } from '../../service/base-path';
import { getJson, posting } from '../../service/http';
import { counted } from '../../site/format';
import { Loaded, Problem } from '../../site/states';
import { useChoice, type Chosen, type TakingProps } from '../downloads/choice';
import { useDeliveries } from './deliveries';
import { findTools, type Tool } from './hub';

/** Sends rows to desktop tools. It looks for them as it opens, so it must open only on a click. */
export function Sending(props: TakingProps): ReactNode {
  const { job } = props;
  const [chosen, choice] = useChoice(props);
  const siteName = useSite().data?.name ?? 'Archive';
  const tools = useQuery({
    queryKey: ['samp'],
    queryFn: () => findTools(siteName),
    gcTime: 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });
  const [deliveries, deliver] = useDeliveries();
  const send = useMutation({
    async mutationFn({ to, what }: { to: readonly Tool[]; what: Chosen }): Promise<void> {
      const { path } = await getJson<PreparedLink>(
        `/api/jobs/${job.id}/links`,
        posting({ ...what.fields(), format: 'votable' }),
      );
      const rows = counted(what.scope.count, 'row');
      deliver(to, { url: serviceUrl() + path, name: `${job.runId ?? siteName} (${rows})`, rows });
    },
  });
  const isAwaited = ({ id }: Tool): boolean =>
    deliveries.some(({ tool, state }) => tool.id === id && state === 'waiting');
  const sendButton = (to: readonly Tool[], name: string): ReactNode => (
    <button
      key={to.map(({ id }) => id).join()}
      type="button"
      disabled={!chosen || send.isPending || to.some(isAwaited)}
      onClick={() => chosen && send.mutate({ to, what: chosen })}
    >
      Send to {name}
    </button>
  );
  return (
    <>
      {choice}
      <Loaded query={tools} waiting="Looking for tools. The hub may ask you to allow this page…">
        {(found) => (
          <>
            {found.length === 0 && (
              <p className="notice">The SAMP hub knows no tool that takes tables.</p>
            )}
            <div className="bar start">
              {found.map((tool) => sendButton([tool], tool.name))}
              {found.length > 1 && sendButton(found, 'all')}
              <button type="button" className="quiet" onClick={() => void tools.refetch()}>
                Look again
              </button>
            </div>
            <Problem error={send.error ?? tools.error} />
          </>
        )}
      </Loaded>
      <div className="stack" role="status">
        {send.isPending ? (
          <p>Sending…</p>
        ) : (
          deliveries.map(({ tool, state, text }) => (
            <p key={tool.id} className={state === 'failed' ? 'notice bad' : undefined}>
              {text}
            </p>
          ))
        )}
      </div>
      <small>
        The tool gets a link to just these rows. It needs no sign-in, and lasts ten minutes.
      </small>
    </>
  );
}
