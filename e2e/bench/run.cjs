require('../harness/load-typescript.cjs');
require('./main.ts');
