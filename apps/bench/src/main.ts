import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { readArguments, usage, type Arguments } from './arguments.js';
import { machine } from './output/machine.js';
import { toCsv, toMarkdown } from './output/table.js';
import { UsageError, type Suite } from './suite.js';

/** Runs the command. The exit code is 0 if every suite ran, whatever its figures; 1 if one broke; 2 for bad input. */
export async function main(words: string[]): Promise<number> {
  let given: Arguments;
  try {
    given = readArguments(words);
  } catch (error) {
    return complain(error);
  }
  let code = 0;
  if (given.help) console.log(usage());
  else for (const suite of given.suites) code = Math.max(code, await runSuite(suite, given).catch(complain));
  return code;
}

function complain(error: unknown): number {
  console.error(error instanceof UsageError ? error.message : error);
  return error instanceof UsageError ? 2 : 1;
}

async function runSuite(
  suite: Suite,
  { settings, out, timeLimit = suite.timeLimit ?? 30 }: Arguments,
): Promise<number> {
  mkdirSync(out, { recursive: true });
  const scratch = mkdtempSync(join(tmpdir(), 'alm-bench-'));
  const tidy = (): void => rmSync(scratch, { recursive: true, force: true });
  const interrupt = (signal: NodeJS.Signals): void => (tidy(), process.exit(128 + constants.signals[signal]));
  // A suite without jobs keeps this process busy, and a listener would only put the signal off.
  if (suite.jobs) process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    const {
      tables,
      notes = [],
      files = {},
    } = await suite.run({ ...settings, timeLimit, scratch, progress: console.error });
    const remarks = [...notes, ...machine()].map((note) => `- ${note}`).join('\n');
    const page = [
      `## ${suite.name}`,
      `${suite.summary}.`,
      ...tables.filter(({ csvOnly }) => !csvOnly).map(toMarkdown),
      `${remarks}\n`,
    ].join('\n\n');
    console.log(page);
    writeFileSync(join(out, `${suite.name}.md`), page);
    for (const table of tables) writeFileSync(join(out, `${suite.name}-${table.name}.csv`), toCsv(table));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(out, name), content);
    console.error(`Written to ${out}`);
    return 0;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    tidy();
  }
}
