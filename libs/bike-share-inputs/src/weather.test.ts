import { describe, expect, it } from 'vitest';
import { realFolder, stamp } from '#inputs/bike-share';
import { file, kinds, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { readWeather } from './weather.js';

const minutes = (...times) => Float64Array.from(times, (time) => Date.parse(`${time}Z`) / 60_000);
/** Two hours ahead of UTC. */
const CLOCK = {
  minute: minutes('2024-07-01T06:00', '2024-07-01T07:00'),
  localMinute: minutes('2024-07-01T08:00', '2024-07-01T09:00'),
};
const read = (text, options = {}) => readWeather(file(text), options, CLOCK);
const near = (...values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 3)));

it('converts the units that headers state, and UTC to the local clock', async () => {
  const { value, notices } = await read(
    'DateUTC,TemperatureF,Humidity,Wind SpeedMPH,PrecipitationIn,Conditions\n' +
      '2024-07-01 07:00,212,80%,Calm,T,Fog\n2024-07-01 06:00,68,50%,10,1,Rain\n2024-07-01 06:30,-9999,,5,0,',
  );
  expect([...value.localMinute].map((minute) => stamp(minute).slice(11, 16))).toEqual(['08:00', '08:30', '09:00']);
  expect(value).toMatchObject({ minutes: 30, conditions: ['Rain', '', 'Fog'] });
  expect([value.temperatureC, value.humidity, value.windKph, value.rainMm].map((column) => [...column])).toEqual([
    near(20, NaN, NaN),
    near(50, NaN, 80),
    near(16.093, 8.047, 0),
    near(25.4, 0, 0),
  ]);
  expect(kinds(notices)).toEqual(['warning weather-impossible']);
});

it('takes times with no zone as local, from one column or two', async () => {
  for (const text of [
    'time,wind_speed_10m (m/s)\n2024-07-01T08:00,10\n2024-07-01T09:00,5',
    'date,hour,wind (m/s)\n2024-07-01,8,10\n2024-07-01,9,5',
  ]) {
    expect((await read(text)).value).toEqual({
      localMinute: CLOCK.localMinute,
      minutes: 60,
      windKph: Float64Array.of(36, 18),
    });
  }
});

it('warns of a unit that it had to assume, and takes the remedy', async () => {
  const text = 'date,wind\n2024-07-01,10';
  expect((await read(text)).notices[0].message).toMatch(/read as km\/h.*--column wind-knots="wind"/);
  const { value, notices } = await read(text, { columns: { 'wind-knots': 'wind' } });
  expect([value.minutes, [...value.windKph], notices]).toEqual([1440, near(18.52), []]);
});

it('reads the fullest of several stations, and does not average them', async () => {
  const rows = [
    'Coast,2024-07-01 08:00,10',
    'Town,2024-07-01 08:00,20',
    'Coast,2024-07-01 08:30,12',
    'Town,2024-07-01 08:30,21',
    'Town,2024-07-01 09:00,22',
  ];
  const { value, notices } = await read(['STATION,time,temp_c', ...rows].join('\n'));
  expect([...value.temperatureC]).toEqual([20, 21, 22]);
  expect(notices[0]).toMatchObject({ level: 'warning', message: expect.stringMatching(/"STATION".*"Town".*"Coast"/) });
});

it('refuses another period, and a table with no weather', async () => {
  expect(await refusal(read('date,rain_mm\n2023-07-01,1'))).toContain('outside 2024-07-01 to 2024-07-01');
  expect(await refusal(read('date,x\n2024-07-01,1'))).toContain('--column temperature-c=');
});

describe.skipIf(!hasRealData)('real files', () => {
  it("reads Met Éireann's days", async () => {
    const february = minutes('2017-02-01T00:00', '2017-02-28T23:58');
    const { value, notices } = await readWeather(
      realFolder('dublin-2017-02', /weather/),
      {},
      { minute: february, localMinute: february },
    );
    expect([value.minutes, value.localMinute.length]).toEqual([1440, 28]);
    // The file has 10.2 and 0.7 °C, 10.6 knots and 0.2 mm.
    expect([value.temperatureC[0], value.windKph[0], value.rainMm[0]]).toEqual(near(5.45, 19.631, 0.2));
    expect(notices.filter(({ level }) => level === 'warning')).toEqual([]);
  });
});
