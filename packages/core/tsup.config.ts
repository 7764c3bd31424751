import { defineConfig, type Options } from 'tsup';
import shared, { ascii } from '../../tsup.config.js';

/** Every solve loads this file, so the time that it takes to parse counts. */
export default defineConfig({ ...(shared as Options), plugins: ascii });
