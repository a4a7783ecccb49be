import { describe, expect, test } from 'vitest';
import { file } from './test/files.js';
import { clean, FORMS } from './test/forms.js';
import { KINDS } from './test/kinds.js';

describe.each(Object.entries(KINDS))('%s', (_, { rows, read, gives }) => {
  test('a clean file gives its values', async () => {
    expect(await read(file(clean(rows)))).toMatchObject(gives);
  });

  test.each(Object.entries(FORMS))('%s changes nothing', async (_, save) => {
    expect(await read(file(save(rows)))).toEqual(await read(file(clean(rows))));
  });
});
