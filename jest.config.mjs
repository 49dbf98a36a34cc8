import process from 'node:process';

const jsc = {
  target: 'es2022',
  // NestJS and TypeORM need these, as in tsconfig.base.json.
  parser: { syntax: 'typescript', decorators: true },
  transform: { legacyDecorator: true, decoratorMetadata: true },
};

const typescript = {
  // The Parquet libraries are ES modules, which jest cannot load as they are.
  transform: {
    '\\.ts$|/(hyparquet[^/]*|hysnappy)/.*\\.js$': ['@swc/jest', { jsc }],
  },
  transformIgnorePatterns: ['/node_modules/(?!hyparquet|hysnappy)'],
  modulePathIgnorePatterns: ['/\\.almagest/', '/\\.next/', '<rootDir>/dist/'],
};

export default {
  // Most suites keep one core busy, and jest would leave the second of two idle.
  maxWorkers: 2,
  testTimeout: 120_000,
  testSequencer: '<rootDir>/e2e/harness/sequencer.mjs',
  reporters: ['default', '<rootDir>/e2e/harness/summary-reporter.cjs'],
  projects: [
    {
      ...typescript,
      displayName: 'unit',
      moduleNameMapper: {
        // `npm run test:unit` builds the packages, but not the apps, whose dist may be out of date.
        '^@almagest/(api|worker)$': '<rootDir>/apps/$1/src',
        // d3 names only ES modules as its exports, but ships a build that jest can load.
        '^d3-(geo|array)$': '<rootDir>/node_modules/d3-$1/dist/d3-$1.js',
      },
      testMatch: ['<rootDir>/{apps,packages}/*/src/**/*.test.ts', '<rootDir>/scripts/**/*.test.ts'],
    },
    {
      ...typescript,
      displayName: 'e2e',
      testMatch: ['<rootDir>/e2e/**/*.test.ts'],
      // The long run of faults takes a number of jobs, and is no part of an ordinary run.
      testPathIgnorePatterns: [
        '/node_modules/',
        ...(process.env.ALMAGEST_TEST_FAULT_JOBS ? [] : ['/long-faults\\.test\\.ts$']),
      ],
      globalSetup: '<rootDir>/e2e/harness/global-setup.ts',
      globalTeardown: '<rootDir>/e2e/harness/global-teardown.ts',
    },
  ],
};
