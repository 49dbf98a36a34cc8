import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js';

/** Static files, which the API serves. Types are checked by `npm run typecheck`. */
export default (phase) => ({
  output: 'export',
  // All of dist is served and packed, so `npm run dev` must leave nothing there.
  distDir: phase === PHASE_DEVELOPMENT_SERVER ? '.next' : 'dist',
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  // Next.js would otherwise write an AGENTS.md into the source, and ask online for advisories.
  agentRules: false,
  experimental: { agentUpgrade: false },
});
