import { describe, expect, it } from 'vitest';
import { lanesOf } from './lanes.js';
import { MeasureReader } from './measures.js';
import { parkingOf } from './parking.js';
import { useOf } from './tags.js';

const tagsOf = (text: string) => new Map(text.split(', ').map((tag) => [tag.split('=')[0], tag.split('=')[1]]));

/** As "lanes each way / bus lanes". */
function told(text: string, side: 'left' | 'right' = 'right') {
  const tags = tagsOf(`highway=primary, ${text}`);
  const use = useOf(tags);
  if (typeof use === 'string') return use;
  const { lanesEachWay = '-', busLanes = '-' } = lanesOf(tags, { ...use, ...new MeasureReader().read(tags) }, side);
  return `${lanesEachWay} / ${busLanes}`;
}

describe('lanes', () => {
  it.each([
    ['lanes=4', '- / -'],
    ['lanes=3, lanes:forward=2', '2,1 / -'],
    ['lanes=4, lanes:backward=1, lanes:both_ways=1', '2,1 / -'],
    ['lanes=5, lanes:both_ways=1', '2,2 / -'],
    ['lanes:forward=1, lanes:backward=2', '1,2 / -'],
    ['lanes:forward=2', '- / -'],
    ['lanes=2, lanes:forward=2', '- / -'],
    ['lanes=2, oneway=yes', '2,0 / -'],
    ['lanes=2, oneway=-1', '0,2 / -'],
    ['lanes:forward=2, oneway=yes', '2,0 / -'],
    ['lanes=3, lanes:psv:forward=1', '2,1 / 1,0'],
    ['lanes=4, lanes:bus=2, lanes:psv=2', '2,2 / 1,1'],
    ['lanes=3, lanes:backward=2, lanes:bus=1', '1,2 / 0,1'],
    ['lanes=3, lanes:bus=1', '- / -'],
    ['lanes=5, bus:lanes:backward=yes||designated, lanes:backward=3', '2,3 / 0,1'],
    ['oneway=yes, lanes=3, psv:lanes=||designated', '3,0 / 1,0'],
    ['oneway=-1, lanes=2, lanes:bus=1', '0,2 / 0,1'],
    ['busway=lane', '- / 1,1'],
    ['lanes=2, busway:both=lane', '2,2 / 1,1'],
    ['oneway=yes, lanes=2, busway:left=lane', '2,0 / 1,0'],
    ['motor_vehicle=no, lanes=2, busway=lane', '- / -'],
  ])('%s', (tags, expected) => expect(told(tags)).toBe(expected));

  it.each([
    'busway=opposite_lane',
    'busway:left=opposite_lane, lanes:bus=1',
    'oneway:bus=no, lanes:bus:backward=1, lanes:backward=1',
    'oneway:psv=no, lanes:forward=2',
    'oneway:bus=no, lanes:bus=1',
    'oneway:bus=no, busway:left=lane',
  ])('leave cars two of three beside a contraflow: %s', (tags) => {
    expect(told(`oneway=yes, lanes=3, ${tags}`)).toBe('2,1 / 0,1');
  });

  it('on one side run with the traffic of that side', () => {
    expect(told('lanes=3, busway:left=lane', 'left')).toBe('2,1 / 1,0');
    expect(told('lanes=3, busway:left=lane', 'right')).toBe('1,2 / 0,1');
    expect(told('lanes=3, busway:left=lane, driving_side=left', 'right')).toBe('2,1 / 1,0');
  });
});

it.each([
  ['parking:both=lane', 2],
  ['parking:both=lane, parking:left=street_side', 1],
  ['parking:right=half_on_kerb', 1],
  ['parking:both=no', 0],
  ['parking:right=no', undefined],
  ['parking:both=separate', undefined],
  ['parking:lane:left=diagonal, parking:lane:right=no_stopping', 1],
  ['parking:lane:both=parallel, parking:lane:right:parallel=lay_by', 1],
  ['parking:lane:both=no_parking', 0],
  ['name=High Street', undefined],
])('%s has cars parked on %s sides', (tags, sides) => expect(parkingOf(tagsOf(tags)).parkedSides).toBe(sides));
