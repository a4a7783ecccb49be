import { appendFileSync, existsSync } from 'node:fs';
import { OptimiserServiceDefinition } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { defineService, demand, workerFor } from '../src/index.js';

/** A service for testing the shell. `model` is "<what to do> <a file to which each start adds a line>". */
export const toy = defineService(
  'toy',
  OptimiserServiceDefinition,
  {
    chooseLanes: {
      check: ({ seed }) => demand(seed < 1000, 'The seed is too large.'),
      async run({ model, seed }, { store, progress, notify }) {
        const [, task, log] = /^(\w+) (.*)$/.exec(model);
        appendFileSync(log, 'started\n');
        if (task === 'refuse') throw new InputError('Row 3 is wrong.');
        if (task === 'crash') process.exit(1);
        while (task === 'wait' && !existsSync(`${log}.go`)) progress('waiting');
        notify([{ level: 'note', kind: 'toy', message: 'Doubled.' }]);
        return { lanes: await store.write([seed]), upperBound: 2 * seed };
      },
    },
  },
  import.meta.url,
);

export default workerFor(toy);
export { startService } from '../src/index.js';
