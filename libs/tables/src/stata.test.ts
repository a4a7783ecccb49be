import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { refusal } from '#inputs/files';
import { Findings } from '@modeshare/files';
import { unusedColumns } from './repeats.js';
import { stataTable } from './stata.js';
import { cellText } from './table.js';

/** Invented rows, written by pandas 1.5's `to_stata`. Format 114 is big-endian, and the others have a strL. */
const dta = (format: number | string) =>
  gunzipSync(readFileSync(new URL(`test/format-${format}.dta.gz`, import.meta.url)));

test.each([114, 117, 118, 119])('format %i gives the rows that were written', async (format) => {
  const findings = new Findings('f');
  const table = await stataTable(dta(format), findings);
  const rows = [table.headers.join()];
  await table.scan([...table.headers.keys()], (cells) => rows.push(cells.map(cellText).join()), findings);
  expect(rows).toEqual([
    'b,i,l,f,d,town,day,month,remark',
    '1,300,70000,1.5,0.1,Évora,2024-03-04,2024-03-01,long one',
    '-5,-2,0,,1e+300,,1959-12-31,1959-12-01,',
    '100,7,-1,-2.25,,x,,2000-01-01,long one',
  ]);
});

test.each([114, 117, 118, 119])(
  'format %i gives a category by its labels, and a float as it was typed',
  async (format) => {
    const findings = new Findings('f');
    const columns = await unusedColumns(await stataTable(dta(`${format}-labelled`), findings), findings);
    expect(columns.map(({ values }) => values.join())).toEqual(['Car,Bicycle,Car', 'high,low,low', '101.01,0.1,3']);
  },
);

test.each([114, 118])('format %i is refused when it is cut short', async (format) => {
  expect(await refusal(stataTable(dta(format).subarray(0, -150), new Findings('f')))).toContain('cut short');
});

test('text of an older format is read as UTF-8 where it is that, and else by --encoding', async () => {
  const file = dta(117);
  file.write('lông ne', file.indexOf('long one'));
  const firstRow = async (encoding?: string) => (await stataTable(file, new Findings('f'), { encoding })).sample[0];
  expect(await firstRow()).toEqual(expect.arrayContaining(['Évora', 'lông ne']));
  expect(await firstRow('windows-1251')).toEqual(expect.arrayContaining(['Йvora', 'lông ne']));
});
