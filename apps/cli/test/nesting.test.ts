import { expect, test } from 'vitest';
import { workplace } from './run.js';
import { serving } from './serving.js';

const place = workplace();
const serve = serving(place);
const DEEP = `${'['.repeat(40_000)}${']'.repeat(40_000)}`;
const LIMIT = expect.stringContaining('the limit is 64 levels');

test.each(['run deep.yaml', 'serve --port 0 --feeds deep.yaml'])('"%s" names the limit on nesting', async (command) => {
  for (const text of [`name: ${DEEP}`, `name: ${'['.repeat(40_000)}\nstudy: plan\n`]) {
    place.write('deep.yaml', text);
    expect(await place.run(command)).toMatchObject({ status: 2, stderr: LIMIT });
  }
});

test('so does each route that takes JSON or YAML', async () => {
  const server = await serve();
  for (const route of ['studies', 'runs', 'datasets', 'trials', 'prune']) {
    const response = await server.http('POST', `/v1/${route}`, `{"study": ${DEEP}}`);
    expect(await response.json(), route).toEqual({ error: 'bad-input', message: LIMIT });
  }
  await server.stop();
});
