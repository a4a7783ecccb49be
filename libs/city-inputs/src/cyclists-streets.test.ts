import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, points } from '#inputs/files';
import { facilityOf, type StreetMap } from '@modeshare/city';
import { readExistingLanes } from './existing-lanes.js';
import { readStreets } from './streets.js';

const tagged = (tags: string[]) =>
  tags.map((tag) => `<tag k="${tag.split('=')[0]}" v="${tag.split('=')[1]}"/>`).join('');

/** From lines such as "n1 0 50 barrier=gate" (metres east and north) and "w2 1,3 highway=primary". */
async function osm(...rows: string[]) {
  const elements = rows.map((row) => {
    const [name, first, ...rest] = row.split(' ');
    const id = `id="${name.slice(1)}"`;
    if (name[0] === 'n')
      return `<node ${id} lon="${+first / 111_195}" lat="${+rest[0] / 111_195}">${tagged(rest.slice(1))}</node>`;
    return `<way ${id}>${first.replace(/(\d+),?/g, '<nd ref="$1"/>')}${tagged(rest)}</way>`;
  });
  const { value, notices } = await readStreets(file(`<osm>${elements.join('')}</osm>`), {});
  return { ...value.map, told: notices.map(({ message }) => message).join() };
}

const LINES = { left: '-2.59 51.45, -2.58 51.45', right: '13.4 52.5, 13.41 52.5' };

async function layer(side: 'left' | 'right', tags: string) {
  const properties = Object.fromEntries(tags.split(' ').map((tag) => tag.replaceAll(':', '.').split('=')));
  const road = feature('LineString', points(LINES[side]), { osm_id: 1, highway: 'secondary', ...properties });
  return (await readStreets(geoJson([road]), {})).value.map;
}

describe('facilities', () => {
  it.each([
    ['right', 'cycleway=lane', 'lane lane'],
    ['right', 'cycleway:right=lane', 'lane none'],
    ['left', 'cycleway:right=lane', 'none lane'],
    ['left', 'cycleway:right=lane driving_side=right', 'lane none'],
    ['left', 'cycleway:left=track cycleway:right=share_busway', 'track bus-lane'],
    ['right', 'cycleway:both=track cycleway:left=no', 'track none'],
    ['right', 'cycleway:both=lane cycleway:both:oneway=yes', 'lane lane'],
    ['right', 'cycleway:left=track cycleway:left:oneway=no', 'track track'],
    ['right', 'cycleway=shared_lane', 'none none'],
    ['right', 'cycleway:right=separate cycleway:left=lane', 'none lane'],
    ['right', 'cycleway=separate', 'none none'],
    ['right', 'oneway=yes cycleway=lane', 'lane none'],
    ['right', 'oneway=yes cycleway:left=lane', 'lane none'],
    ['right', 'oneway=-1 cycleway:right=lane', 'none lane'],
    ['left', 'junction=roundabout cycleway=lane', 'lane none'],
    ['right', 'oneway=yes cycleway=opposite', 'none none'],
    ['right', 'oneway=yes cycleway=opposite_lane', 'none lane'],
    ['left', 'oneway=-1 cycleway=opposite_track', 'track none'],
    ['left', 'oneway=yes cycleway=opposite_share_busway', 'none bus-lane'],
    ['left', 'oneway=yes cycleway:left=track cycleway:right=opposite_lane', 'track lane'],
    ['right', 'oneway=yes cycleway:left=lane cycleway:left:oneway=-1', 'none lane'],
    ['right', 'oneway=-1 cycleway:right=lane cycleway:right:oneway=yes', 'lane none'],
    ['right', 'oneway=yes oneway:bicycle=no cycleway:left=lane', 'none lane'],
    ['left', 'oneway=yes oneway:bicycle=no cycleway:left=lane', 'lane none'],
    ['left', 'oneway=yes oneway:bicycle=no cycleway=lane', 'lane none'],
    ['right', 'highway=cycleway cycleway=track', 'none none'],
  ] as const)('where traffic keeps %s, %s gives %s', async (side, tags, expected) => {
    const { streets, drivingSide } = await layer(side, tags);
    expect([0, 1].map((arc) => facilityOf(streets[0], arc)).join(' ')).toBe(expected);
    expect('facilities' in streets[0]).toBe(expected !== `${streets[0].cycleway} ${streets[0].cycleway}`);
    expect(drivingSide).toBe(side);
  });

  it.each([
    ['bicycle_road=yes surface=sett bridge=viaduct', [true, 'rough', 'bridge']],
    ['cyclestreet=yes surface=dirt tunnel=T bridge=F', [true, 'loose', 'tunnel']],
    ['cyclestreet=no surface=concrete:plates tunnel=building_passage', [undefined, undefined, undefined]],
  ])('%s', async (tags, expected) => {
    const [{ isCycleStreet, surface, structure }] = (await layer('right', tags)).streets;
    expect([isCycleStreet, surface, structure]).toEqual(expected);
  });
});

describe('barriers', () => {
  const barred = ({ streets }: StreetMap) =>
    streets.flatMap(({ id, hasBollard, cycleBarriers }) =>
      hasBollard || cycleBarriers ? `${id} ${hasBollard ? 'shut' : 'open'} ${cycleBarriers ?? 0}` : [],
    );
  const ENDS = ['n1 -100 0', 'n3 200 0', 'n4 0 300'];
  const ROAD = 'w1 1,2,3 highway=residential';

  it.each([
    ['bollard', ['1 shut 0']],
    ['bollard motor_vehicle=yes', []],
    ['bollard motor_vehicle=destination', ['1 shut 0']],
    ['gate', ['1 open 1']],
    ['gate access=private', ['1 shut 1']],
    ['gate access=private motorcar=yes', ['1 open 1']],
    ['gate locked=yes', ['1 shut 1']],
    ['cycle_barrier', ['1 shut 1']],
    ['cattle_grid', []],
  ])('barrier=%s', async (tags, expected) => {
    const map = await osm(...ENDS, `n2 0 0 barrier=${tags}`, ROAD);
    expect(barred(map)).toEqual(expected);
    expect(map.streets).toMatchObject([{ driving: 'both' }]);
  });

  it.each([
    ['the shorter of two streets', ['w1 1,2 highway=residential', 'w2 2,3 highway=residential'], ['1 shut 0']],
    ['the side road of a junction', [ROAD, 'w2 2,4 highway=residential'], ['2 shut 0']],
    ['no road where a path leaves it', [ROAD, 'w2 2,4 highway=cycleway'], []],
    ['no road where a private drive leaves it', [ROAD, 'w2 2,4 highway=service access=private'], []],
    ['no road that goes on as a path', ['w1 1,2 highway=residential', 'w2 2,3 highway=cycleway'], []],
    ['no dead end', ['w1 1,2 highway=residential'], []],
    ['no road at a crossroads', [ROAD, 'n5 0 -50', 'w2 5,2,4 highway=residential'], []],
  ])('a bollard closes %s', async (_, ways, expected) => {
    const map = await osm(...ENDS, 'n2 0 0 barrier=bollard', ...ways);
    expect(barred(map)).toEqual(expected);
    expect(map.told).toContain('read 1 barrier');
  });
});

describe('ferries', () => {
  const BANK = ['n1 -100 0', 'n2 0 0', 'n3 100 0', 'n4 0 1200', 'w1 1,2,3 highway=residential'];

  it.each([
    ['duration=00:07 interval=20', 7, 10],
    ['duration=1:05:30 interval=01:00 bicycle=dismount', 65.5, 30],
    ['duration=PT1H10M motor_vehicle=no', 70, 15],
    ['duration=soon', 6, 15],
  ])('%s', async (tags, crossingMinutes, waitMinutes) => {
    const { streets } = await osm(...BANK, `w2 2,4 route=ferry ${tags}`);
    expect(streets).toMatchObject([
      { id: '1' },
      { roadClass: 'path', driving: 'none', ferry: { crossingMinutes: expect.closeTo(crossingMinutes), waitMinutes } },
    ]);
  });

  it.each([
    ['2,4 route=ferry bicycle=no', 'ferry not for bicycles'],
    ['2,4,9 route=ferry', 'ferry that is cut short'],
  ])('%s is left out', async (way, reason) => {
    const { streets, told } = await osm(...BANK, `w2 ${way}`);
    expect(streets).toHaveLength(1);
    expect(told).toContain(reason);
  });
});

describe("existing lanes, to the full model and to the paper's", () => {
  const read = async (...types: string[]) => {
    const lines = types.map((x) => feature('LineString', points('0 0, 1 0'), { x }));
    return (await readExistingLanes(geoJson(lines), {})).value.map(({ kind, cycleway }) => `${kind}, ${cycleway}`);
  };

  it.each([
    ['Multi-Use Trail - Boulevard', 'track, track'],
    ['Contra-Flow Bike Lane', 'contraflow lane, lane'],
    ['Cycle Track - Contraflow', 'contraflow track, track'],
    ['Shared Bus/Bike Lane', 'bus lane, none'],
    ['Bicycle Boulevard', 'cycle street, none'],
    ['Neighborhood Greenway', 'cycle street, none'],
    ['Proposed Bicycle Boulevard', undefined],
    ['Bus Only Lane', undefined],
  ])('%s', async (text, expected) => expect((await read('Bike Lane', 'Bike Lane', text)).at(2)).toBe(expected));

  it('in Portuguese', async () => {
    expect(await read('Ciclovia dedicada', 'Não dedicada', 'Percurso Ciclo-pedonal', 'Ciclofaixa')).toEqual([
      'track, lane',
      'none, lane',
      'track, lane',
      'lane, lane',
    ]);
  });
});
