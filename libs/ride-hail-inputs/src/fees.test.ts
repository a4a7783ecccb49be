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
  expect(notices.filter(({ level }) => level === 'warning')).toMatchObject([{ kind: 'past-midnight' }]);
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

test.each(['fee\n10%', 'fee (%)\n10'])('a share of the fare is not taken for money: %j', async (text) => {
  expect(await refusal(readFees(file(text), {}))).toContain('cannot be a share of the fare');
});

test.each(['Mon-Fri 7-10, 16-20', 'Sat, Sun 18-24', '4-7pm'])('%j has two meanings, and is refused', async (hours) => {
  expect(await refusal(readFees(file(`fee,hours\n1,"${hours}"`), {}))).toContain('cannot be read as days and hours');
});

test.each([
  ['Mon to Fri', '5am-9pm', 'Mon-Fri', '5-21'],
  ['Sat', '12:00 PM to 12:00 AM', 'Sat', '12-24'],
  ['every day', '00:00-23:59', '', ''],
  ['Sun', 'all day', 'Sun', '0-24'],
])('%j at %j is %j at %j', async (days, hours, plainDays, plainHours) => {
  const text = `fee,weekday,time\n1,${days},${hours}\n2,${plainDays},${plainHours}`;
  const [written, plain] = (await readFees(file(text), {})).value.map(hoursOf);
  expect(written).toEqual(plain);
});

test.each([
  ['weekdays', true],
  ['', false],
])('a night that leaves its days, %j, gets a warning: %j', async (days, isWarned) => {
  const { notices } = await readFees(file(`fee,days,hours\n1,${days},21-5`), {});
  expect(notices.some(({ kind }) => kind === 'past-midnight')).toBe(isWarned);
});
