#!/usr/bin/env node
// Finding and compiling ALM's packages takes many times longer than a small solve. So a plain `alm solve` runs from one
// file whose bytecode was saved by the build. This file is CommonJS because Node's loader of modules is slow to start.
const { loadPlain } = require('./load-plain.js');

async function run(words) {
  const plain = words[0] === 'solve' ? loadPlain().exports : undefined;
  plain?.lowerHelperThreads();
  const { main, processHost } = plain?.isPlain(words.slice(1)) ? plain : await import('../dist/index.js');
  process.exitCode = await main(words, processHost());
}

void run(process.argv.slice(2));
