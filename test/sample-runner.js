// Runs each module that its parent names, and answers with what it printed. One process serves all of the manual's
// samples, since loading and warming up the solver costs far more than any of them.
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';

process.on('message', async (path) => {
  let printed = '';
  console.log = (...values) => (printed += `${format(...values)}\n`);
  try {
    await import(pathToFileURL(path));
    process.send({ printed });
  } catch (error) {
    process.send({ printed, failure: format(error) });
  }
});
