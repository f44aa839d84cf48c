import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layersRule } from './tools/build/layers.js';

export default [
  { ignores: ['dist/', 'coverage/', 'nudgecheck-out/'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', '**/*.testkit.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { plugins: { project: { rules: { layers: layersRule } } }, rules: { 'project/layers': 'error' } },
];
