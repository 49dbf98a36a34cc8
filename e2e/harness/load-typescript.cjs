// Node.js 20 cannot run TypeScript by itself.
const { transformFileSync } = require('@swc/core');

require.extensions['.ts'] = (module, path) => {
  const options = { jsc: { target: 'es2022' }, module: { type: 'commonjs' } };
  module._compile(transformFileSync(path, options).code, path);
};
