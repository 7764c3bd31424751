import { AlmError, PLUGIN_KINDS } from '@alm/core';
import type { Command } from '../command.js';
import { columns } from '../help.js';
import { jsonLine } from '../output.js';
import { loadRegistry, PLUGIN_FLAGS } from '../registry.js';

export const plugins: Command = {
  name: 'plugins',
  operands: '',
  summary: 'List the parts that a solver can be made of',
  flags: { json: { help: 'Print the lists as one line of JSON' }, ...PLUGIN_FLAGS },

  async run(given, host) {
    const [stray] = given.operands;
    if (stray !== undefined) throw new AlmError('invalid-option', `unexpected '${stray}'; load a plugin with --plugin`);
    const registry = await loadRegistry(given, host, true);
    const lists = PLUGIN_KINDS.map((kind) => [kind, registry.names(kind)] as const);
    if (given.has('json')) host.out(jsonLine(Object.fromEntries(lists)));
    else host.out(columns(lists.map(([kind, names]) => [kind, names.join(', ')])));
    return 0;
  },
};
