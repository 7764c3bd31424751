import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { cycles } from './scripts/cycles.js';
import { layers } from './scripts/layers.js';

export default defineConfig(
  { ignores: ['**/dist/', '**/generated/', '**/.turbo/'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{packages,apps}/*/src/**/*.{ts,tsx}'],
    plugins: { alm: { rules: { cycles, layers } } },
    rules: {
      'alm/cycles': 'error',
      'alm/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // The command begins as CommonJS, which starts sooner.
    files: ['apps/cli/bin/*.js'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    // The loop passes on the inner solvers' yields, which are `void`, among its own.
    files: [
      'packages/core/src/method/{model-method,run}.ts',
      'packages/core/src/rewriting/{round,rounds}.ts',
      'packages/core/src/finishing/as-written.ts',
    ],
    rules: { '@typescript-eslint/no-invalid-void-type': 'off' },
  },
  {
    // Text from a model or a link must stay text.
    files: ['apps/playground/src/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: '[name=/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/]',
          message: 'Build elements, and never HTML from strings.',
        },
      ],
    },
  },
  {
    // These run in browsers and workers too.
    files: ['packages/*/src/**/*.ts'],
    ignores: ['packages/queue/**', 'packages/parallel/src/node/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'],
    },
  },
);
