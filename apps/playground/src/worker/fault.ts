import { AlmError } from '@alm/core';
import type { Fault } from '../channel.js';
import { SETTINGS } from '../setup.js';

/** An error in the page's words: the libraries name their options, and the page has fields and ticks for those. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof AlmError)) return { message: error instanceof Error ? error.message : String(error) };
  const { place, reason } = error;
  const field = Object.entries(SETTINGS).find(([key]) => place.path === `options.${key}`)?.[1];
  const message = field ? `${field}: ${reason}` : error.message;
  return { ...place, message: message.replace("The option 'relax'", "The setting 'Ignore integrality'") };
}
