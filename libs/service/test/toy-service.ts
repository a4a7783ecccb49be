import { appendFileSync, existsSync } from 'node:fs';
import { OptimiserServiceDefinition } from '@modeshare/contracts';
import { assertInput, InputError, noEffect } from '@modeshare/diagnostics';
import { defineService, workIfWorker } from '../src/index.js';

/** A service for testing the shell. `model` is "<what to do> <a file to which each start adds a line>". */
export const toy = defineService(
  'toy',
  { ...OptimiserServiceDefinition, methods: { chooseLanes: OptimiserServiceDefinition.methods.chooseLanes } },
  {
    chooseLanes: {
      check: ({ seed }) => assertInput(seed < 1000, 'The seed is too large.'),
      async run({ model, seed }, { store, progress, notify }) {
        const [, task, log] = /^(\w+) (.*)$/.exec(model);
        appendFileSync(log, 'started\n');
        if (task === 'refuse') throw new InputError('Row 3 is wrong.');
        if (task === 'crash') process.exit(1);
        if (task === 'abort') process.abort();
        if (task === 'throw') throw new TypeError('A slip.');
        const hoard = [];
        while (task === 'heap') hoard.push(new Array(1e6).fill(hoard.length + 0.5));
        while (task === 'buffers') hoard.push(new Float64Array(1e6).fill(1));
        if (task === 'secrets')
          notify(Object.keys(process.env).map((message) => ({ level: 'note', kind: 'toy', message })));
        while (task === 'wait' && !existsSync(`${log}.go`)) progress('waiting');
        notify([{ level: 'note', kind: 'toy', message: 'Doubled.' }, noEffect('effort', 'it only doubles')]);
        return { plan: await store.write([seed]), upperBound: 2 * seed };
      },
    },
  },
  import.meta.url,
);

workIfWorker(toy);
export { startService } from '../src/index.js';
