import { COUNTER_SIZES, counterFiles, counterHistory, trueEffects } from '@modeshare/synthetic';
import { expect, test } from 'vitest';
import { unusedOptions, workplace } from './run.js';
import { serving } from './serving.js';

const history = counterHistory({ ...COUNTER_SIZES.small, rain: 0.15 }, 1);
const [, header, ...rows] = counterFiles(history)[0].text.trim().split('\n');
const table = (lines) => [header, ...lines].join('\n');

const place = workplace();
const { run, summary, write, read } = place;
const serve = serving(place);

test('finds the effect from counts, openings and weather, and writes its tables', async () => {
  write('counts.csv', table(rows).replace('opened', 'remark'));
  write('lanes.csv', ['counter,date', ...new Set(rows.map((row) => row.replace(/,.*?,(.*),.*/, ',$1')))].join('\n'));
  const weather = Array.from({ length: 1826 }, (_, day) => {
    const date = new Date(Date.UTC(2018, 0, 1 + day));
    return `${date.toISOString().slice(0, 10)},${5 + history.rain[12 * (date.getUTCFullYear() - 2018) + date.getUTCMonth()]},${10 + (day % 9)}`;
  });
  write('weather.csv', ['date,rain_mm,temperature_c', ...weather].join('\n'));

  const { status, stdout, stderr } = await run(
    'impact counts.csv --openings lanes.csv --weather weather.csv --scale log --out a',
  );
  expect(status, stderr).toBe(0);
  const found = JSON.parse(read('a/summary.json'));
  const { estimate, stdError } = found.effect;
  expect(Math.abs(estimate - trueEffects(history).log)).toBeLessThan(2.5 * stdError);
  expect(found).toMatchObject({ units: { opened: 6, unopened: 18 }, rowsUsed: 1440, warnings: [] });
  expect(found.model).toContain('own response to temperature and rain');
  expect(stdout).toContain(`Mean effect on log(cyclists) since opening: ${estimate.toPrecision(4)}\nRange over models`);
  expect(read('a/units.csv')).toMatch(
    /^unit,opened,observations,estimate,std_error,lower_95,upper_95\r\nC1,2020-03,34,/,
  );
  expect(read('a/events.csv')).toMatch(/^from,to,units,observations,/);
});

test('says that numbered periods have no seasons', async () => {
  write(
    'numbered.csv',
    table(history.rows.map(({ counter, month, count }) => [counter, month, history.world.openings[counter], count])),
  );
  expect(unusedOptions(await summary('impact numbered.csv --seasons'))).toEqual(['--seasons']);
});

test('a registered study updates when counts are appended', async () => {
  write('all.csv', table(rows));
  const whole = await summary('impact all.csv --scale count');
  const server = await serve();
  const isLate = (row) => row.split(',')[1] >= '2022';
  await server.api(
    'POST',
    '/v1/studies',
    'name: lanes\nstudy: impact\ninputs: { file: counts }\nscale: count\nsettle: 0s\n',
  );
  await server.api('PUT', '/v1/datasets/counts?filename=early.csv', table(rows.filter((row) => !isLate(row))));
  const first = await server.finished('lanes', { file: 1 });
  await server.api('POST', '/v1/datasets/counts/parts?filename=2022.csv', table(rows.filter(isLate)));
  const second = await server.finished('lanes', { file: 2 });
  expect(second.headline['observations.opened'] - first.headline['observations.opened']).toBe(6 * 12);
  expect(second.comparison.figures).toContainEqual({
    name: 'effect.estimate',
    before: first.headline['effect.estimate'],
    after: expect.closeTo(whole.effect.estimate, 9),
  });
  await server.stop();
});
