import eslint from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

const APPS = ['@almagest/api', '@almagest/cli', '@almagest/portal', '@almagest/worker'];

/** What a package may not use at all. scripts/check-imports.mjs looks for cycles. */
function mayNotImport(folder, group) {
  return {
    files: [`${folder}/src/**/*.ts`],
    ignores: ['**/*.test.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group }] }] },
  };
}

export default defineConfig(
  { ignores: ['**/dist/', '**/.almagest/', '**/.turbo/', '**/.next/', '**/next-env.d.ts'] },
  eslint.configs.recommended,
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.strict] },
  {
    files: ['{apps,packages}/*/src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      // Nest and TypeORM declare their plain option objects as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['apps/portal/src/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: { sourceType: 'commonjs', globals: { process: 'readonly' } },
  },
  mayNotImport('packages/adql', ['@almagest/*', 'node:*']),
  mayNotImport('packages/formats', ['@almagest/*', 'pg', 'node:http']),
  mayNotImport('packages/sky', ['@almagest/*', 'node:*']),
  mayNotImport('packages/local-stack', ['@almagest/*']),
  mayNotImport('packages/archive', [...APPS, '@almagest/ingest', '@nestjs/*', 'fastify']),
  // A route may see only the tables that its caller may see.
  mayNotImport('apps/api', ['@almagest/archive/publishing', '@almagest/ingest']),
  mayNotImport('packages/backup', [...APPS, '@nestjs/*', 'fastify']),
  mayNotImport('packages/ingest', [...APPS, '@nestjs/*', 'fastify']),
);
