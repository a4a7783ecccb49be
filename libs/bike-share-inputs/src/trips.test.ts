import { describe, expect, it } from 'vitest';
import { gbfs, history, realFolder, stamp, status } from '#inputs/bike-share';
import { kinds, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { readHistory } from './history.js';

const DAY = { a: status('2024-01-31T00:00Z', 1, 1), b: status('2024-01-31T23:00Z', 1, 1) };
const HEADER = 'started_at,ended_at,start_station_id,end_station_id';

it('maps trips to stations by id, name or place, as columns drift', async () => {
  const { trips, said } = await history(DAY, {
    trips: {
      a: `${HEADER}\n2024-01-31 08:00,2024-01-31 08:10,1,2.0\n2024-01-31 09:00,,2,`,
      b: 'To Station Name,Stop Time,From Station Name,Start Time\nTORGGATA,1/31/2024 10:20,Elsewhere,1/31/2024 10:00',
      c: 'start date,start time,start station id,start station latitude,start station longitude\n2024-01-31,11:00,X,59.9161,10.751',
    },
  });
  expect([[...trips.from], [...trips.to]]).toEqual([
    [0, 1, -1, 0],
    [1, -1, 0, -1],
  ]);
  expect([...trips.startMinute].map((minute) => stamp(minute).slice(11, 16))).toEqual([
    '07:00',
    '08:00',
    '09:00',
    '10:00',
  ]);
  expect([...trips.endMinute].map((end, i) => end - trips.startMinute[i])).toEqual([10, NaN, 20, NaN]);
  expect(said('trips-unmatched')).toMatch(/3 of the starts and ends of 4 trips/);
});

it("knows stations by GBFS's short names where more trips fit those", async () => {
  const stations = gbfs(1, [
    { station_id: '1', short_name: '2', lat: 59.9, lon: 10.7 },
    { station_id: '2', short_name: '407', lat: 59.8, lon: 10.7 },
  ]);
  const { trips } = await history(DAY, { stations, trips: { a: `${HEADER}\n2024-01-31 08:00,,2,407` } });
  expect([trips.from[0], trips.to[0]]).toEqual([0, 1]);
});

it('gives a trip through the change of the clocks its true length', async () => {
  const a = `${HEADER}\n2021-11-07 01:50,2021-11-07 01:05,1,2\n2021-11-07 09:00,2021-11-07 08:00,1,2`;
  const { trips } = await history({}, { trips: { a }, timeZone: 'America/New_York' });
  expect([...trips.endMinute].map((end, i) => end - trips.startMinute[i])).toEqual([15, NaN]);
});

describe('files that overlap', () => {
  const at = (hour) => `2024-01-31 ${hour}:00,2024-01-31 ${hour}:10`;
  const hours = ({ startMinute }) => [...startMinute].map((minute) => stamp(minute).slice(11, 13)).join(' ');

  it('give each trip once, however they spell it, and keep friends who ride together', async () => {
    const a = [HEADER, `${at(11)},1,2`, `${at(11)},1,2`, `${at(12)},1,2`, '2024-01-31 13:00,,1,'];
    const b = [
      'started_at,ended_at,start_station_name,end_station_name',
      ...[12, 11, 12, 14].map((hour) => `${at(hour)},Torggata,Aker Brygge (west)`),
      `${at(11)},Torggata,Torggata`,
      '31 Jan 2024 13:00,,Torggata,',
    ];
    const { trips, said } = await history(DAY, { trips: { a: a.join('\n'), b: b.join('\n') }, timeZone: 'UTC' });
    expect(hours(trips)).toBe('11 11 12 13 12 14 11');
    expect(said('trips-repeated')).toMatch(/left out 3 trips .*: b \(3\)/);
    expect(said('trips-unmatched')).toMatch(/1 of the starts and ends of 7 trips/);
  });

  it('know a copy that has lost its seconds, and a row that one file has twice under one id', async () => {
    const a = `${HEADER}\n2024-01-31 11:00:41,2024-01-31 11:10:59,1,2\n2024-01-31 12:00:05,2024-01-31 12:10:00,1,2`;
    expect(hours((await history(DAY, { trips: { a, b: `${HEADER}\n${at(11)},1,2` }, timeZone: 'UTC' })).trips)).toBe(
      '11 12',
    );
    const joined = [`${HEADER},ride_id`, ...['P', 'Q', 'P', '', ''].map((id) => `${at(11)},1,2,${id}`)].join('\n');
    expect((await history(DAY, { trips: { joined } })).trips.from).toHaveLength(4);
  });

  it('keep trips that only their ids tell apart', async () => {
    const withIds = (...ids) => [`${HEADER},ride_id`, ...ids.map((id) => `${at(11)},1,2,${id}`)].join('\n');
    const { trips } = await history(DAY, { trips: { a: withIds('P', 'Q'), b: withIds('Q', 'R') } });
    expect(trips.from).toHaveLength(3);
  });
});

it("reads a spreadsheet's day numbers, and says so", async () => {
  const { trips, said } = await history(DAY, { trips: { a: `${HEADER}\n45322.33333,45322.34028,1,2` } });
  expect([trips.startMinute[0], trips.endMinute[0]].map(stamp)).toEqual(['2024-01-31T07:00:00', '2024-01-31T07:10:00']);
  expect(said('serial-dates')).toContain('"45322.33333" is 2024-01-31T08:00:00');
});

it.each([
  [
    '01 - Hire Local Start Time,01 - Hire Local End Time,02 - Hire Start Station ID,03 - Hire End Station ID',
    '2024-01-31 08:00,2024-01-31 08:10,1,2',
  ],
  [
    'Fecha_Retiro,Hora_Retiro,Fecha Arribo,Hora_Arribo,Ciclo_Estacion_Retiro,Ciclo_EstacionArribo',
    '31/01/2024,08:00,31/01/2024,08:10,1,2',
  ],
  [
    'fecha_origen_recorrido,fecha_destino_recorrido,id_estacion_origen,id_estacion_destino',
    '2024-01-31 08:00,2024-01-31 08:10,1,2',
  ],
  ['Inicio_del_viaje,Fin_del_viaje,Origen_Id,Destino_Id', '2024-01-31 08:00,2024-01-31 08:10,1,2'],
  ['unlock_date,lock_date,station_unlock,station_lock', '2024-01-31 08:00,2024-01-31 08:10,1,2'],
  ['trip_start_time,trip_stop_time,from_station_id,to_station_id', '2024-01-31 08:00,2024-01-31 08:10,1,2'],
  [
    'CheckoutDateLocal,CheckoutTimeLocal,ReturnDateLocal,ReturnTimeLocal,CheckoutKioskName,ReturnKioskName',
    '2024-01-31,08:00,2024-01-31,08:10,Torggata,Aker Brygge (west)',
  ],
  [
    'STARTTIMEMS,ENDTIMEMS,STARTSTATIONNAME,ENDSTATIONNAME',
    `${Date.UTC(2024, 0, 31, 7)},${Date.UTC(2024, 0, 31, 7, 10)},Torggata,Aker Brygge (west)`,
  ],
])('finds the columns %s', async (header, row) => {
  const { trips } = await history(DAY, { trips: { a: `${header}\n${row}` } });
  expect([trips.from[0], trips.to[0], stamp(trips.startMinute[0]), stamp(trips.endMinute[0])]).toEqual([
    0,
    1,
    '2024-01-31T07:00:00',
    '2024-01-31T07:10:00',
  ]);
});

it('names all the columns that it lacks', async () => {
  const message = await refusal(history(DAY, { trips: { a: 'a,b,c,d\n1,2,3,4' } }));
  for (const role of ['start', 'end', 'from', 'to']) expect(message).toContain(`--column ride-${role}=`);
});

it('joins ids that are equal as numbers only where the name and place agree', async () => {
  const rows = [
    '4.20,Quay,59.9',
    '4.2,Quay,59.9',
    '007,Mill,59.91',
    '7,Mill,59.91',
    '9.10,Park,59.92',
    '9.1,Zoo,59.92',
    '3.10,Inn,59.93',
    '3.1,Inn,59.95',
  ];
  const a = [
    'started_at,start_lng,start_station_id,start_station_name,start_lat',
    ...rows.map((row) => `2024-01-31 08:00,10.7,${row}`),
  ].join('\n');
  const { stations, said } = await history({}, { stations: '', trips: { a } });
  expect(stations.map(({ id }) => id)).toEqual(['3.1', '3.10', '4.20', '007', '9.1', '9.10']);
  expect(said('station-twins')).toContain('"4.2" is "4.20", "7" is "007"');
});

it('refuses trips of another period', async () => {
  expect(await refusal(history(DAY, { trips: { a: `${HEADER}\n2023-01-31 08:00,,1,2` } }))).toContain(
    'no trip starts within',
  );
});

it('makes a history from trips alone, which a bike that comes back weeks late does not prolong', async () => {
  const a = `${HEADER}\n2024-01-01 08:00,2024-01-01 08:10,1,1\n2024-01-02 23:50,2024-01-03 00:10,1,2\n2024-01-02 09:00,2024-03-01 09:00,1,1`;
  const { lines, notices } = await history({}, { trips: { a } });
  expect(lines).toHaveLength(3 * 24 + 1);
  expect([0, 47, 48, 71].map((hour) => lines[hour])).toEqual([
    '23:00Z 00:00 32767 -1',
    '22:00Z 23:00 32767 -1',
    '23:00Z 00:00 -1 32767',
    '22:00Z 23:00 -1 32767',
  ]);
  expect(kinds(notices)).toContain('warning no-status');
});

describe.skipIf(!hasRealData)('real files', () => {
  it("reads Jersey City's trips with no option", async () => {
    const { value } = await readHistory({ status: [], stations: [], trips: realFolder('trips') }, {});
    const { from, to, startMinute } = value.trips;
    expect([from.length, from.filter((s) => s < 0).length, to.filter((s) => s < 0).length]).toEqual([4881, 0, 68]);
    expect([value.history.stations[from[0]].name, stamp(startMinute[0])]).toEqual([
      'Hoboken Ave at Monmouth St',
      '2021-02-04T04:11:00',
    ]);
  });
});
