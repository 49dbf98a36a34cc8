/** Static files, which the API serves. Types are checked by `npm run typecheck`. */
export default {
  output: 'export',
  distDir: 'dist',
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
};
