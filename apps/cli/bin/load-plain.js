const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const SOURCE = join(__dirname, '../dist/plain.cjs');
const BYTECODE = join(__dirname, '../dist/plain.bytecode');

/** Runs dist/plain.cjs, which is one function. V8 passes over bytecode from another version, and compiles the source. */
function loadPlain() {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const script = new Script(readFileSync(SOURCE, 'latin1'), { filename: SOURCE, cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, require);
  return { exports: module.exports, script };
}

module.exports = { loadPlain, SOURCE, BYTECODE };
