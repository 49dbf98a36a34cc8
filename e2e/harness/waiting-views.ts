import { sqlIn } from './owner-sql';

/**
 * Publishes views whose queries wait and do not compute. `numbers` has the rows 1 to 20,000
 * with a pause half way, and `pauses` waits for as many seconds as a query selects.
 */
export function publishWaitingViews(settings: NodeJS.ProcessEnv) {
  return sqlIn(
    settings,
    `CREATE VIEW public.numbers AS SELECT n, CASE WHEN n = 10000 THEN pg_sleep(0.4)::text END AS pause FROM generate_series(1, 20000) AS n;
     CREATE FUNCTION public.pause(seconds int4) RETURNS int4 STABLE LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(seconds); RETURN seconds; END $$;
     CREATE VIEW public.pauses AS SELECT seconds, public.pause(seconds) AS waited FROM generate_series(0, 600) AS seconds`,
    ['numbers', 'pauses'],
  );
}

export function pause(seconds: number) {
  return {
    query: `select waited from pauses where seconds = ${seconds}`,
    format: 'csv',
    phase: 'RUN',
  };
}
