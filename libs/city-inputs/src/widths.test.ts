import { expect, it } from 'vitest';
import { file, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import type { ReadOptions } from '@modeshare/files';
import { readWidths } from './widths.js';

async function widths(text: string, options: ReadOptions = {}) {
  const { value } = await readWidths(file(text), options);
  return Object.fromEntries(value.id.map((id, i) => [id, Number(value.widthM[i].toFixed(4))]));
}

it("weights a way's rows by length, or alike where a length is missing", async () => {
  const text = 'id,osm_id,width,length\n1,007,6,30\n2,007,10,10\n3,007,NA,500\n4,7.0,4,\n5,7,8,90';
  expect(await widths(text)).toEqual({ '007': 7, 7: 6 });
});

it.each(['width_ft', 'Road width (feet)'])('reads %s as feet', async (header) => {
  expect(await widths(`way,${header}\n1,25`)).toEqual({ 1: 7.62 });
});

it('asks about widths that look like feet, or have some other unit', async () => {
  const text = 'way,width\n1,30\n2,25';
  expect(await refusal(widths(text))).toContain('--column width-ft="width"');
  expect(await widths(text, { columns: { 'width-ft': 'width' } })).toEqual({ 1: 9.144, 2: 7.62 });
  expect(await refusal(widths('way,width (yd)\n1,8'))).toContain('may not be in metres');
});

it('counts what it leaves out', async () => {
  const { notices } = await readWidths(file('way,width_m\n1,7\n2,0\n3,NA\n4,700\n,6'), {});
  expect(notices.map(({ message }) => message)).toEqual([
    'f.csv: left out 2 of 5 rows: with no id (1), under 1.5 m or over 100 m wide (1).',
    'f.csv: left out 2 of 5 rows: with no width (2).',
  ]);
});

it('refuses a negative width, and names the columns that it lacks', async () => {
  expect(await refusal(widths('way,width_m\n1,-7'))).toContain('row 2, column "width_m": -7 is below 0');
  expect(await refusal(widths('a,b\n1,2'))).toMatch(/width-m=HEADER[^]*width-id=HEADER/);
});

it.skipIf(!hasRealData)("reads Bristol's, as Python does", async () => {
  const { value } = await readWidths(real('cities/bristol/way_widths_aadt.csv'), {});
  expect(value.id).toHaveLength(4173);
  expect(value.widthM[value.id.indexOf('3444973')]).toBeCloseTo(7.5, 6);
});
