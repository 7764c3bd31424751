import { AlmError, unknownName } from '@alm/core';
import manifest from '../package.json' with { type: 'json' };
import { keywordHelp } from './ampl/keywords.js';
import { isAmplCall, solveStub } from './ampl/solve.js';
import { Arguments } from './arguments.js';
import { EXIT, type Command } from './command.js';
import { analyze } from './commands/analyze.js';
import { axioms } from './commands/axioms.js';
import { dual } from './commands/dual.js';
import { penaltyMap } from './commands/penalty-map.js';
import { plugins } from './commands/plugins.js';
import { solve } from './commands/solve.js';
import { sweep } from './commands/sweep.js';
import { worker } from './commands/worker.js';
import { helpFor, overview } from './help.js';
import type { Host } from './host.js';
import { messageOf, printable } from './output.js';
import { refuseStraySecrets } from './secrets.js';

const OTHERS: readonly Command[] = [sweep, worker, plugins, axioms, dual, penaltyMap, analyze];

/** The commands that `first` may need. `alm solve` starts sooner for not loading `fit`. */
const commandsFor = async (first: string | undefined): Promise<readonly Command[]> =>
  first === 'solve' ? [solve] : [solve, (await import('./commands/fit.js')).fit, ...OTHERS];

/** Runs `alm` on the words after its name, and returns the exit code. It never throws. */
export async function main(words: readonly string[], host: Host): Promise<number> {
  try {
    return await dispatch(words, host);
  } catch (error) {
    host.err(`alm: ${printable(messageOf(error))}\n`);
    return EXIT.badInput;
  }
}

async function dispatch([first, ...rest]: readonly string[], host: Host): Promise<number> {
  const show = (text: string): number => (host.out(text), 0);
  const isHelp = (word: string): boolean => word === '--help' || word === '-h';
  const commands = await commandsFor(first);
  if (first === undefined) {
    host.err(overview(commands));
    return EXIT.badInput;
  }
  refuseStraySecrets(
    [first, ...rest],
    commands.some(({ name, flags }) => name === first && 'redis' in flags),
  );
  if (first === '-v' || first === '--version') return show(`alm ${manifest.version}\n`);
  if (isHelp(first) || first === 'help')
    return show(rest.length > 0 ? helpFor(find(rest[0], commands)) : overview(commands));
  if (first === '-=') return show(keywordHelp());
  if (!commands.some(({ name }) => name === first) && isAmplCall([first, ...rest]))
    return solveStub([first, ...rest], host);
  const command = find(first, commands);
  return rest.some(isHelp) ? show(helpFor(command)) : command.run(new Arguments(rest, command.flags), host);
}

function find(name: string, commands: readonly Command[]): Command {
  const command = commands.find((known) => known.name === name);
  if (command) return command;
  if (/\.\w/.test(name)) throw new AlmError('unknown-name', 'a file needs a command before it: alm solve FILE');
  throw unknownName(
    'command',
    name,
    commands.map((known) => known.name),
  );
}
