import { file, refusal } from '#inputs/files';
import { expect, test } from 'vitest';
import { readFees } from './fees.js';

const hoursOf = ({ isCharged }) => [...isCharged.keys()].filter((hour) => isCharged[hour]);

test('days and hours are read apart or together, and an empty one stands for all', async () => {
  const text =
    'Charge,Borough,Applies to,Days,Hours\n$2.75,007,Drop-off,weekends,"07:00-09:00, 23"\n-1,,,,Sun 23-1\n1,,start,Tue,';
  const { value, notices } = await readFees(file(text), {});
  expect(value).toMatchObject([
    { fee: 2.75, zones: '007', applies: 'end' },
    { fee: -1, zones: '', applies: 'either' },
    { applies: 'start' },
  ]);
  expect(value.map(hoursOf)).toEqual([
    [127, 128, 143, 151, 152, 167],
    [0, 167],
    Array.from({ length: 24 }, (_, hour) => 24 + hour),
  ]);
  expect(notices.filter(({ level }) => level === 'warning')).toEqual([]);
});

test('all faults are named at once', async () => {
  const message = await refusal(
    readFees(file('fee,applies,days,hours\n1,through,,\n2,,Someday,\n3,,,7:30-9\n4,,,\n4,,,'), {}),
  );
  for (const fault of [
    'row 2, column "applies"',
    'row 3, column "days"',
    'row 4, column "hours"',
    'row 6, column "fee": an earlier row',
  ])
    expect(message).toContain(fault);
});

test('a column that would limit a fee, and is not read, gets a warning', async () => {
  const { notices } = await readFees(file('name,fee,start_hour\nPeak,1,7'), {});
  expect(notices.map(({ message }) => message).join()).toMatch(/: "start_hour" is not read/);
});
