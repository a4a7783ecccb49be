import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { parquet, workbook } from '#inputs/binary-files';
import { bytesOf, file, kinds, refusal } from '#inputs/files';
import type { ReadOptions } from '@modeshare/files';
import { writeCsv, type Role, type Roles } from '@modeshare/tables';
import { readTable } from './read-table.js';

const ROLES: Roles<'id' | 'fare'> = {
  id: { type: 'text', aliases: ['stop id'], required: true },
  fare: { type: 'number', aliases: [], required: true },
};
const CLEAN = 'id,fare\n007,1234.5\nŠoé€,2\n';

async function read(content: string | Uint8Array, options: ReadOptions = {}) {
  const { value, notices } = await readTable(file(content), ROLES, options);
  return { id: value.text('id'), fare: [...value.numbers('fare')], notices: kinds(notices) };
}

async function column(type: Role['type'], cells: string[], options: ReadOptions = {}) {
  const text = `n\tx\n${cells.map((cell) => `1\t${cell}`).join('\n')}`;
  const { value, notices } = await readTable(file(text), { x: { type, aliases: [] } }, options);
  return { values: [...value.numbers('x')], notices: kinds(notices) };
}

describe('a table as people save it', () => {
  const forms: Record<string, string | Uint8Array> = {
    'byte-order mark': `\uFEFF${CLEAN}`,
    'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
    'UTF-16 big-endian with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
    'Windows-1252': Buffer.from('id,fare\n007,1234.5\n\x8ao\xe9\x80,2\n', 'latin1'),
    'semicolons and decimal commas': 'id;fare\n007;1.234,5\nŠoé€;2',
    'tabs and spaced thousands': 'id\tfare\n007\t1\u00a0234,50\nŠoé€\t2',
    'currency and per cent': 'id,fare\n007,"$1,234.50"\nŠoé€,200%',
    'spaces before quotes': 'id, fare\n007, "1,234.50"\nŠoé€, 2',
    'aligned columns': 'id     fare\n007  1234.5\nŠoé€       2\n',
    'other headers and order': ' FARE (£) ,extra,Stop_ID\n1234.5,x,007\n2,y,Šoé€',
    'title, empty rows and footnote': 'Fares, by stop\n\n,\nid,fare\n007,1234.5\n,\nŠoé€,2\n\nSource: a survey\n',
    'a declared delimiter': 'sep=;\nid;fare\n007;1234,5\nŠoé€;2',
    'two files joined': 'id,fare\n007,1234.5\nid,fare\nŠoé€,2\n',
    'guarded zeros': 'id,fare\n"=""007""",1234.5\nŠoé€,2\n',
    'carriage returns': CLEAN.replaceAll('\n', '\r'),
    'mixed line ends': CLEAN.replace('\n', '\r\n'),
    gzip: gzipSync(CLEAN),
    zip: zipSync({ 'README.txt': bytesOf('x'), '__MACOSX/._a.csv': bytesOf('x'), 'a.csv': bytesOf(CLEAN) }),
    xlsx: workbook({ Notes: [['Read me']], Data: [['Fares'], [], ['id', 'fare'], ['007', 1234.5], ['Šoé€', 2]] }),
    Parquet: parquet({ fare: [1234.5, 2], unused: [true, false], id: ['007', 'Šoé€'] }, 1),
    JSON: '[{"id":"007","fare":1234.5,"x":NaN},{"fare":"2","id":"Šoé€"}]',
  };
  it.each(Object.keys(forms))('reads %s as a clean file', async (form) => {
    expect(await read(forms[form])).toMatchObject({ id: ['007', 'Šoé€'], fare: [1234.5, 2] });
  });

  it('keeps quoted line ends, wide characters and row numbers across chunks', async () => {
    const id = Array.from({ length: 30_000 }, (_, i) => `é${i}\n"${'x'.repeat(i === 777 ? 200_000 : i % 7)},€`);
    const csv = writeCsv({ id, fare: id.map((_, i) => i) });
    expect(await read(csv)).toEqual({ id, fare: id.map((_, i) => i), notices: [] });
    expect(await refusal(read(Buffer.concat([csv, bytesOf('z,?')])))).toContain('row 30002');
  });

  it('reads back any numbers that were written', async () => {
    const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 });
    const roundTrip = async (fare: number[]) => {
      const back = await read(writeCsv({ id: fare.map(() => 'a'), fare }));
      expect(back.fare).toEqual(fare.map((value) => value + 0));
    };
    await fc.assert(fc.asyncProperty(numbers, roundTrip), { seed: 1, numRuns: 60 });
  });

  it('keeps the zeros and dates that a spreadsheet only shows', async () => {
    const head = ['id', 'day'].map((v) => ({ t: 's', v }));
    const sheet = { '!ref': 'A1:B2', A1: head[0], B1: head[1], A2: { t: 'n', v: 7, z: '000' } };
    const bytes = workbook({ Data: { ...sheet, B2: { t: 'n', v: 43924.75, z: 'dd/mm/yyyy hh:mm' } } });
    const roles = { id: ROLES.id, day: { type: 'time', aliases: [] } } satisfies Roles;
    const { value } = await readTable(file(bytes), roles, { timeZone: 'Europe/London' });
    expect([value.text('id')[0], value.numbers('day')[0]]).toEqual(['007', Date.parse('2020-04-03T17:00Z')]);
  });
});

describe('what is ambiguous', () => {
  it('asks whether 1,234 has decimals, unless something tells', async () => {
    expect(await refusal(column('number', ['1,234', '7']))).toMatch(/row 2, column "x": "1,234".*\n.*--decimal/);
    expect((await column('number', ['1,234'], { decimal: ',' })).values).toEqual([1.234]);
    expect((await column('number', ['1.234'], { decimal: ',' })).values).toEqual([1234]);
    expect((await column('number', ['1,234', '0,500'])).values).toEqual([1.234, 0.5]);
    expect((await column('number', ['1,234', '1,000,000', '(5)'])).values).toEqual([1234, 1e6, -5]);
    expect((await read('id;fare;km\na;1.234;2,5')).fare).toEqual([1234]);
    expect(await read('id,fare\na,"1,234"')).toMatchObject({ fare: [1234], notices: ['note decimal-mark'] });
  });

  it('refuses a column that mixes decimal marks', async () => {
    expect(await refusal(column('number', ['1,5', '2.5', '3,5']))).toContain('row 3, column "x": "2.5"');
  });

  it('asks whether the day or the month is first, unless a later row tells', async () => {
    expect(await refusal(column('date', ['03/04/2020']))).toContain('--date-order');
    expect((await column('date', ['03/04/2020'], { dateOrder: 'mdy' })).values).toEqual([Date.parse('2020-03-04')]);
    expect((await column('date', ['03/04/2020', '13/04/2020'])).values[0]).toBe(Date.parse('2020-04-03'));
    expect((await column('date', ['03/04/2020', '04/13/2020'])).values[0]).toBe(Date.parse('2020-03-04'));
  });

  it('asks for the sheet, and for the file in an archive', async () => {
    const rows = (fare: number) => [Object.keys(ROLES), ['a', fare]];
    const book = workbook({ May: rows(5), June: rows(6) });
    expect(await refusal(read(book))).toMatch(/"May", "June"[^]*--sheet/);
    expect((await read(book, { sheet: 'june' })).fare).toEqual([6]);

    const archive = zipSync({ 'x/a.csv': bytesOf(CLEAN), 'x/b.csv': bytesOf('id,fare\nb,9') });
    expect(await refusal(read(archive))).toContain('--sheet');
    expect((await read(archive, { sheet: 'b' })).fare).toEqual([9]);
  });

  it('shows what Windows-1252 makes of other text, also when that stops the reading', async () => {
    const cyrillic = Buffer.from('id,fare\n\xcc\xe8\xf0,1', 'latin1');
    expect((await readTable(file(cyrillic), ROLES, {})).notices[0].message).toMatch(/"Ìèð".*--encoding/);
    expect(await read(cyrillic, { encoding: 'cp1251' })).toMatchObject({ id: ['Мир'], notices: [] });
    expect(await refusal(read(Buffer.from('\xea\xee\xe4,fare\n1,1', 'latin1')))).toContain('--encoding');
    expect(await refusal(read(CLEAN, { encoding: 'klingon' }))).toContain('"klingon" is not known');
  });

  it('reads UTF-8 that has a stray byte, when told to', async () => {
    const bytes = Buffer.concat([bytesOf('id,fare\nÉvora São,1\nx'), Buffer.from([0xe9]), bytesOf(',2')]);
    expect((await read(bytes, { encoding: 'utf-8' })).id).toEqual(['Évora São', 'x\uFFFD']);
  });

  it('takes a column by hand, and asks about one that is there twice', async () => {
    expect((await read('id,fare,Net Price\na,1,2', { columns: { fare: 'net_price', lat: 'y' } })).fare).toEqual([2]);
    expect(await refusal(read('id,fare\na,1', { columns: { fare: 'price' } }))).toContain('no column "price"');
    expect(await refusal(read('id,fare,fare\na,1,2'))).toContain('Several columns are called "fare"');
  });
});

describe('dates and times', () => {
  it.each([
    '2020-04-23T17:30:00Z',
    '2020-04-23 18:30:00.000',
    '2020-04-23T12:30:00-05:00',
    '2020/4/23 23:00 +0530',
    '23.04.2020 18:30',
    '4/23/20 6:30 PM',
    'Thu, 23 Apr 2020 17:30:00 GMT',
    'April 23rd, 2020 6:30pm',
    '1587663000',
    '1587663000000',
  ])('reads %s in London', async (text) => {
    expect((await column('time', [text], { timeZone: 'Europe/London' })).values).toEqual([1587663000000]);
  });

  it.each(['20200401', '2020-04', 'Apr 2020', '01-Apr-20', '2020-04-01T00:30:00+09:00'])(
    'takes %s for a day',
    async (text) => {
      expect((await column('date', [text])).values).toEqual([Date.parse('2020-04-01')]);
    },
  );

  it.each(['2021-02-29', '2020-13-01', '2020-04-23 25:00', 'soon'])('refuses %s', async (text) => {
    expect(await refusal(column('time', [text], { timeZone: 'UTC' }))).toContain(`"${text}" is not a date`);
  });

  it('asks for a missing time zone, and refuses one that does not exist', async () => {
    expect(await refusal(column('time', ['2020-04-23 18:30']))).toContain('--time-zone');
    expect(await refusal(column('time', ['2020-04-23 18:30'], { timeZone: 'Mars' }))).toContain('"Mars"');
  });

  it('flags the hour that is repeated when clocks go back, and only that', async () => {
    const at = (time: string) => column('time', [`2020-11-01 ${time}`], { timeZone: 'America/Chicago' });
    expect(await at('01:50')).toEqual({ values: [Date.parse('2020-11-01T06:50Z')], notices: ['warning clock-change'] });
    expect(await at('02:05')).toEqual({ values: [Date.parse('2020-11-01T08:05Z')], notices: [] });
  });
});

describe('faults', () => {
  it('come all at once, grouped by kind, with place, value and remedy', async () => {
    const message = await refusal(read('Fares\nid,fare\na,ten\n\nb,0x10\n,3\nc,1,2\nd,1e999\n"e,4'));
    expect(message.split('\n\n').map((paragraph) => paragraph.split('\n')[0])).toEqual([
      'f.csv, row 7: 3 cells under 2 headers, the last "2".',
      'f.csv, row 9: a quoted value is not closed where it should be.',
      'f.csv, row 6, column "id": it is empty.',
      'f.csv, row 3, column "fare": "ten" is not a number (2 more rows like it).',
    ]);
  });

  it('name every missing column and the option that supplies it', async () => {
    expect(await refusal(read('a,b\n1,2'))).toMatch(/"a", "b"[^]*--column id=[^]*--column fare=/);
  });

  it('do not include an optional value that is absent, which is not zero either', async () => {
    expect((await column('number', ['', 'NA', '0'])).values).toEqual([NaN, NaN, 0]);
  });
});
