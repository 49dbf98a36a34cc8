#!/usr/bin/env node
// A checkout has the workspaces themselves, and an installed package has their copies in dist.
const isCheckout = require('node:fs').existsSync(
  require.resolve('../package.json').replace(/package.json$/, 'turbo.json'),
);
require(`../${isCheckout ? 'apps' : 'dist/node_modules/@almagest'}/cli/dist/main.js`);
