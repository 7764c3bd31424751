import { defineConfig } from 'vitest/config';
import full from '../vitest.config.js';

export default defineConfig({ test: { ...full.test, include: ['e2e/engines/short-run.ts'] } });
