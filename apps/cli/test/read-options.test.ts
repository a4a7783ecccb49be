import { bikeShareFiles, bikeShareSystem } from '@modeshare/synthetic';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { unusedOptions, workplace } from './run.js';

const { summary, write } = workplace();
const unused = async (...args) => unusedOptions(await summary(args));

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

test('--sheet chooses among the snapshots of an archive, but gives way to a name after the file’s', async () => {
  const files = bikeShareFiles(
    bikeShareSystem({ stations: 20, radiusM: 600, snapshots: 2 * 720, districtsAcross: 1 }, 1),
  );
  const days = files.filter(({ name }) => name.startsWith('status'));
  for (const { name, text } of files) write(name, text);
  write('days.zip', zipSync(Object.fromEntries(days.map(({ name, text }) => [name, strToU8(text)]))));
  const flags = `--status days.zip --stations stations.geojson --assume gridM=100 --sheet ${days[0].name}`;
  expect(await unused('bikeshare', ...flags.split(' '))).toEqual([]);
  expect(await unused('inspect', `days.zip:${days[0].name}`, '--sheet', days[1].name)).toEqual(['--sheet']);
});

test('--date-order settles dates that are headers', async () => {
  const months = [2003, 2004, 2005].flatMap((year) => [...Array(12).keys()].map((m) => `03/${m + 1}/${year}`));
  const row = (name, base) => `${name},${months.map((_, t) => base * (1 + ((t * 7) % 11) / 50))}`;
  write('riders.csv', [`station,${months}`, row('a', 1000), row('b', 2000)].join('\n'));
  write('prices.csv', [`series,${months}`, row('price', 2)].join('\n'));
  expect(await unused(...'fuel --ridership riders.csv --prices prices.csv --date-order dmy'.split(' '))).toEqual([]);
});
