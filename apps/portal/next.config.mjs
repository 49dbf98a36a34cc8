import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js';

/** The API replaces this with the path of PUBLIC_URL: see apps/api/src/portal/relocation.ts. */
const PLACEHOLDER = '/almagest-base-path';

/** Static files, which the API serves. Types are checked by `npm run typecheck`. */
export default (phase) => {
  const isDevelopment = phase === PHASE_DEVELOPMENT_SERVER;
  const basePath = isDevelopment ? '' : PLACEHOLDER;
  return {
    output: 'export',
    // All of dist is served and packed, so `npm run dev` must leave nothing there.
    distDir: isDevelopment ? '.next' : 'dist',
    basePath,
    env: { BASE_PATH: basePath },
    // Without its slash, the first page of /archive/ would fetch its data from /archive.txt.
    skipTrailingSlashRedirect: true,
    typescript: { ignoreBuildErrors: true },
    images: { unoptimized: true },
    // Next.js would otherwise write an AGENTS.md into the source, and ask online for advisories.
    agentRules: false,
    experimental: { agentUpgrade: false },
  };
};
