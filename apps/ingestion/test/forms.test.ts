import { beforeAll, describe, expect, test } from 'vitest';
import { file } from '#inputs/files';
import { clean, FORMS } from '#inputs/forms';
import { KINDS } from './kinds.js';
import { readTable } from '@modeshare/formats';

describe.each(Object.entries(KINDS))('%s', (_, { rows, read, gives }) => {
  let fromClean;
  beforeAll(async () => {
    fromClean = await read(file(clean(rows)));
  });

  test('a clean file gives its values', () => expect(fromClean).toMatchObject(gives));

  test.each(Object.entries(FORMS))('%s changes nothing', async (_, save) => {
    expect(await read(file(save(rows)))).toEqual(fromClean);
  });
});

test('"Total" is a name, unless its one row ends the table', async () => {
  const ids = async (names: string) => {
    const text = ['id,width_m', ...names.split(' ').map((name) => `${name},7`)].join('\n');
    const { value, notices } = await readTable(file(text), { id: { type: 'text', aliases: [] } }, {});
    return [value.text('id').join(' '), ...notices.map(({ message }) => message)];
  };
  expect(await ids('a b Total')).toEqual(['a b', 'f.csv: left out 1 total row (row 4, "Total").']);
  for (const names of ['a Total b', 'a Total b Total', 'Total']) expect(await ids(names)).toEqual([names]);
});
