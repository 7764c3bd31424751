import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Place } from '@alm/core';
import type { Host } from '../host.js';
import { readBytes } from '../problem.js';
import { DEFAULT_FILE, HONOURED } from './ipopt.js';

const OPTIONS_VARIABLE = 'alm_options';

/** A keyword as it was written. */
export interface Setting {
  readonly key: string;
  readonly value?: string;
  readonly place: Place;
}

/** What an option file holds. */
export interface OptionFile {
  readonly settings: readonly Setting[];
  /** The keys that were passed over. */
  readonly unused: readonly string[];
  /** It is Ipopt's own file, which nobody named. */
  readonly isDefault: boolean;
}

/** The settings in the variable, and then those on the command line. */
export function statedSettings(words: readonly string[], host: Host): Setting[] {
  return [
    ...split(host.environment?.[OPTIONS_VARIABLE] ?? '', { file: OPTIONS_VARIABLE }),
    // A shell has split these already, and Pyomo puts no quotes around a value with blanks.
    ...split(words.map((word) => word.replace(/^([\w-]+)=([^="']*\s[^="']*)$/, '$1="$2"')).join(' '), {}),
  ];
}

/**
 * Reads the file that the stated settings name, or else Ipopt's own. That one was written for Ipopt, and may just
 * happen to lie in the folder. So only the keys that both solvers know are taken from it, and no other is an error.
 */
export function readOptionFile(stated: readonly Setting[], host: Host): OptionFile {
  const named = lastSetting(stated, 'option_file_name');
  if (named || !existsSync(resolve(host.directory, DEFAULT_FILE))) {
    return { settings: named?.value ? filedSettings(named.value, host) : [], unused: [], isDefault: false };
  }
  const all = filedSettings(DEFAULT_FILE, host);
  const unused = all.map(({ key }) => key).filter((key) => !HONOURED.includes(key));
  return { settings: all.filter(({ key }) => HONOURED.includes(key)), unused, isDefault: true };
}

function filedSettings(file: string, host: Host): Setting[] {
  const lines = decode(readBytes(file, host)).split(/\r\n?|\n/);
  return lines.flatMap((line, i) => split(line.replace(/#.*/, ''), { file, line: i + 1 }));
}

/** The setting that counts, if the key is among them. */
export const lastSetting = (settings: readonly Setting[], key: string): Setting | undefined =>
  settings.filter((setting) => setting.key === key).at(-1);

/** UTF-8, or the UTF-16 that PowerShell writes. */
function decode(bytes: Uint8Array): string {
  const marks: Readonly<Record<string, string>> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };
  return new TextDecoder(marks[bytes.subarray(0, 2).join()]).decode(bytes);
}

/**
 * AMPL's syntax: `key=value`, `key = value` or `key value`, where the value may be in quotes. The word `version` may
 * stand alone, and then means `version=1`.
 */
function split(text: string, place: Place): Setting[] {
  const pairs = text.matchAll(/(version)(?!\S|\s+[=\d])|([^\s=]+)\s*=?\s*(?:"([^"]*)"|'([^']*)'|(?![\w-]+=)(\S+))?/gi);
  return Array.from(pairs, ([, alone, key = alone, double, single, bare]) => ({
    key: key.toLowerCase(),
    value: alone ? '1' : (double ?? single ?? bare),
    place,
  }));
}
