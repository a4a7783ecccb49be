import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { workbook } from '#inputs/binary-files';
import { file, kinds, refusal } from '#inputs/files';
import type { ReadOptions } from '@modeshare/files';
import type { Role } from '@modeshare/tables';
import { readTable } from './read-table.js';

async function column(content: string | Uint8Array, role: Partial<Role> = {}, options: ReadOptions = {}) {
  const { value, notices } = await readTable(file(content), { x: { type: 'number', aliases: [], ...role } }, options);
  return { values: value.isText('x') ? value.text('x') : [...value.numbers('x')], notices: kinds(notices) };
}
const valuesOf = async (...args: Parameters<typeof column>) => (await column(...args)).values;
const lines = (text: string) => text.replaceAll('|', '\n');

describe('rows that sum other rows', () => {
  it.each([
    ["a spreadsheet's subtotals", 'area,town,x|N,a,1|N,b,2|N Total,,3|S,c,4|S Total,,4|Grand Total,,7'],
    ["a pivot table's means", 'area,town,x|N,a,1|,b,2|N Total,,1.5|S,c,4|S Average,,4'],
    ['totals above their parts', 'area,town,x|N,Total,3|N,a,1|N,b,2|S,Total,4|S,c,4'],
    ['totals of subtotals', 'name,x|a,1|b,2|Subtotal,3|c,4|Total of all,7'],
    ['a total with a rate and a year', 'year,name,rate,x|2020,a,0.1,1|2020,b,0.4,2|2020,Total,0.3,3|2021,c,0.2,4'],
    ['a German sum', 'name;x|a;1,0|b;2,0|Summe;3,0|c;4,0'],
  ])('%s are left out, with a note', async (_, text) => {
    expect(await column(lines(text))).toEqual({ values: [1, 2, 4], notices: ['note rows-not-data'] });
  });

  it.each([
    ['is no sum', 'name,x|a,1|b,2|Total,9|c,4', [1, 2, 9, 4]],
    ['is a sum in one column by chance', 'name,price,x|a,1,1|b,2,2|Total Wash,80,3|c,1,4', [1, 2, 3, 4]],
    ['is a brand beside its namesake', 'name,x|Acme,1|Acme Total,2|c,3', [1, 2, 3]],
    ['is a sum in one period of two', 'name,x|a,1|b,2|Total,3|a,1|b,2|Total,9|a,5', [1, 2, 3, 1, 2, 9, 5]],
    ['is an answer of "average"', 'health,x|good,1|poor,2|average,3|good,4', [1, 2, 3, 4]],
    ['is a sum but is not called one', 'name,x|a,1|b,2|c,3', [1, 2, 3]],
  ])('a row stays if it %s', async (_, text, values) => {
    expect(await column(lines(text))).toEqual({ values, notices: [] });
  });

  it('are found past the first rows', async () => {
    const rows = Array.from({ length: 500 }, (_, row) => `s${row},2`);
    expect(await valuesOf(['name,x', ...rows, 'Total so far,1000', 'z,5'].join('\n'))).toHaveLength(501);
  });
});

describe('headers', () => {
  it.each([
    ["R's row names", '"w" "x"|"1" 7 1|"2" 8 2', 'row-names'],
    ['labels under the header', 'id,w,x|Geography,Estimate!!All,Estimate!!Bus|a,7,1|b,8,2', 'label-row'],
    ['a unit under the header', 'id,x|,(km)|a,1|b,2', 'label-row'],
  ])('%s are read, with a note', async (_, text, kind) => {
    expect(await column(lines(text))).toEqual({ values: [1, 2], notices: [`note ${kind}`] });
  });

  it('over rows with names that are not their numbers bring a warning', async () => {
    expect(await column(lines('"w","x"|"Leeds",7,1|"York",8,2'))).toEqual({
      values: [1, 2],
      notices: ['warning row-names'],
    });
    expect(await refusal(column(lines('id;x|1;2;a|2;3;b')))).toContain('3 cells under 2 headers');
  });

  it('do not take suppressed values for labels', async () => {
    expect(await valuesOf(lines('x,v,w|1,<5,<5|2,7,8|3,9,10'))).toEqual([1, 2, 3]);
  });

  it('are not taken from the lines that describe a table', async () => {
    expect(await valuesOf(lines('"x :","2011"|"Units :","Persons"||id,x|a,1|b,2'))).toEqual([1, 2]);
  });

  it('do not hide a slip in the first row, or decimal commas between commas', async () => {
    expect(await refusal(column(lines('id,x|a,ten|b,2|c,3')))).toContain('"ten" is not a number');
    expect(await refusal(column(lines('id,x|a,1,5|b,2,5')))).toContain('3 cells under 2 headers');
  });

  it('are said to be missing where the first row is numbers', async () => {
    expect(await refusal(column(lines('1,2|3,4'), { required: true }))).toContain('no header');
  });
});

describe('values', () => {
  it.each(['.a', '.z', ':', ': c', '...', '(X)', '[x]'])('%s is missing', async (mark) => {
    expect(await column(`id\tx\na\t1\nb\t${mark}`)).toEqual({ values: [1, NaN], notices: [] });
  });

  it.each(['-666666666', '-999999999', '-888888888', '-2147483648', '-3.4028235e38', '"-666,666,666"'])(
    '%s is a code for no value',
    async (code) => {
      expect(await column(`id,x\na,-666666667\nb,${code}`)).toEqual({
        values: [-666_666_667, NaN],
        notices: ['warning missing-codes'],
      });
    },
  );

  it("a statistics office's flags are dropped, and a unit is not", async () => {
    expect(await column(lines('id\tx|a\t101.5 p|b\t7 be|c\t3(P)'))).toEqual({
      values: [101.5, 7, 3],
      notices: ['note flagged-values'],
    });
    expect(await refusal(column('id\tx\na\t30 s'))).toContain('not a number');
  });

  it('full-width digits are digits, in numbers and in ids', async () => {
    expect(await valuesOf('id,x\na,１２．５')).toEqual([12.5]);
    expect(await valuesOf('id,x\na,Ｚ０７', { type: 'text' })).toEqual(['Z07']);
  });

  it('plain decimals are exactly what JavaScript makes of them', async () => {
    const decimals = fc.array(fc.stringMatching(/^-?\d{1,8}\.\d{4,12}$/), { minLength: 1, maxLength: 200 });
    const isExact = async (texts: string[]) => {
      expect(await valuesOf(`x\n${texts.join('\n')}`)).toEqual(texts.map(Number));
    };
    await fc.assert(fc.asyncProperty(decimals, isExact), { seed: 1, numRuns: 30 });
  });

  it('names that differ only in spaces that cannot be seen are one name', async () => {
    const names = ['Day pass', 'Day\u00a0pass', 'Day\u202fpass\u200b', '\u00a0Day pass'];
    expect(new Set(await valuesOf(`n,x\n${names.map((name) => `1,${name}`).join('\n')}`, { type: 'text' })).size).toBe(
      1,
    );
  });
});

describe("a workbook's formats", () => {
  const book = (z: string, v: number, header = 'x') =>
    workbook({
      Data: [
        ['id', header],
        ['a', { t: 'n', v, z }],
      ],
    });

  it.each([
    '#,##0_D_M',
    '#,##0.00\\ _D_M;-#,##0.00\\ _D_M',
    '_-* #,##0 _€_-',
    '0 "days"',
    '[Red]0.0',
    '0.00E+00',
    '0\\h',
    'General',
  ])('%s is a number', async (format) => expect(await valuesOf(book(format, 1500))).toEqual([1500]));

  it.each([
    ['[h]:mm', 26.5 / 24, 1590],
    ['[mm]:ss', 90 / 1440, 90],
    ['mm:ss.0', 12.5 / 1440, 12.5],
    ['h:mm:ss', 12.5 / 1440, 12.5],
  ])('%s is a duration, in the unit of its role', async (format, days, minutes) => {
    expect(await valuesOf(book(format, days), { unit: 'minutes' })).toEqual([minutes]);
    expect(await valuesOf(book(format, days), { unit: 'seconds' })).toEqual([60 * minutes]);
  });

  it("a duration with no role's unit is in its header's, or in minutes, with a note", async () => {
    expect(await column(book('[h]:mm', 1.5), { type: 'number or text' })).toEqual({
      values: [2160],
      notices: ['note durations'],
    });
    expect(await valuesOf(book('[h]:mm', 1.5, 'x (hours)'))).toEqual([36]);
  });

  it('a duration that was saved as CSV is the same', async () => {
    expect(await valuesOf('id,x\na,26:30:00', { unit: 'minutes' })).toEqual([1590]);
    expect(await refusal(column('id,x\na,26:30', { unit: 'minutes' }))).toContain('not a number');
  });

  it.each(['mmm-yy', 'dd/mm/yyyy', '[$-809]d mmmm yyyy', 'mmmm'])('%s is a date', async (format) => {
    expect(await valuesOf(book(format, 45_355), { type: 'date' })).toEqual([Date.parse('2024-03-04')]);
  });
});
