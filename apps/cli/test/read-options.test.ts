import { expect, test } from 'vitest';
import { workplace } from './run.js';

const { summary, write } = workplace();
const unused = async (...args) =>
  (await summary(args)).warnings.flatMap((text) => /^(.*) had no effect, since /.exec(text)?.[1] ?? []).sort();

test('options for reading that no file calls for are warned of, also when the reading is reused', async () => {
  write('plain.csv', 'x,y\n1,2\n2,4\n3,5\n4,4\n');
  const flags =
    '--encoding windows-1250 --date-order dmy --time-zone Europe/Oslo --sheet Data --crs EPSG:27700 ' +
    '--column origin=x --where year=2019 --decimal .';
  const regress = ['regress', 'plain.csv', '--formula', 'y ~ x', ...flags.split(' ')];
  const expected = ['--column origin', '--crs', '--date-order', '--encoding', '--sheet', '--time-zone', '--where year'];
  expect(await unused(...regress)).toEqual(expected);
  expect(await unused(...regress)).toEqual(expected);
});

test('those that a file calls for are not', async () => {
  write(
    'zones.csv',
    Buffer.from('kód;name;x;y;year\na;Pe\xe8ky;358000;173000;2019\nb;Brno;359000;174000;2020\n', 'latin1'),
  );
  const flags = '--encoding windows-1250 --crs EPSG:27700 --column zone=kód --where year=2019 --decimal ,';
  expect(await unused('inspect', 'zones.csv', ...flags.split(' '))).toEqual([]);
});
