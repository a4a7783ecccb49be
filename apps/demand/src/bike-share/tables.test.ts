import { expect, test } from 'vitest';
import { movesTable, returnsTable } from './tables.js';

test('tables with no rows have the documented columns', () => {
  expect([returnsTable([]), movesTable([])].map((table) => Object.keys(table).join())).toEqual([
    'station,name,to_station,to_name,returns_a_day,further_m',
    'order,hour,from_station,from_name,to_station,to_name,distance_m,bikes,bikes_a_day,visits_a_day,won_a_day,lost_a_day,net_a_day',
  ]);
});
