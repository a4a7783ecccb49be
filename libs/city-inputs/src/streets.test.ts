import { describe, expect, it } from 'vitest';
import { bytesOf, feature, file, geoJson, points, real } from '#inputs/files';
import { hasRealData } from '#testing';
import type { StreetMap } from '@modeshare/city';
import { bearingOf, headOf, PointIndex, tailOf } from '@modeshare/network';
import { drivingSideAt } from './driving-side.js';
import { readStreets } from './streets.js';
import { readWays } from './ways.js';

const tagged = (tags: string[]) =>
  tags.map((tag) => `<tag k="${tag.split('=')[0]}" v="${tag.split('=')[1]}"/>`).join('');

/** From lines such as "n1 0 50 highway=stop" (metres east and north), "w2 1,3 oneway=yes" and "r from:w2,via:n1 …". */
async function osm(...rows: string[]) {
  const elements = rows.map((row) => {
    const [name, first, ...rest] = row.split(' ');
    const id = `id="${name.slice(1)}"`;
    if (name[0] === 'n')
      return `<node ${id} lon="${+first / 111_195}" lat="${+rest[0] / 111_195}">${tagged(rest.slice(1))}</node>`;
    const refs = first.split(',');
    if (name[0] === 'w')
      return `<way ${id}>${refs.map((ref) => `<nd ref="${ref}"/>`).join('')}${tagged(['highway=primary', ...rest])}</way>`;
    const members = refs.map((ref) =>
      ref.replace(
        /(\w+):(.)(\d+)/,
        (_, role, type, n) => `<member role="${role}" type="${type === 'w' ? 'way' : 'node'}" ref="${n}"/>`,
      ),
    );
    return `<relation>${members.join('')}${tagged(['type=restriction', ...rest])}</relation>`;
  });
  const { value, notices } = await readStreets(file(`<osm>${elements.join('')}</osm>`), {});
  return { ...value.map, told: notices.map(({ message }) => message).join() };
}

const controls = ({ junctions }: StreetMap) =>
  junctions.flatMap(({ id, control }) => (control ? `${id} ${control}` : []));
const marked = ({ streets }: StreetMap, key: 'givesWay' | 'midBlockSignals') =>
  streets.flatMap((street) => (street[key] ? `${street.id} ${street[key]}` : []));
/** Each as the nodes that it passes. */
const turns = ({ junctions, streets, bannedTurns = [] }: StreetMap) =>
  bannedTurns
    .map((arcs) =>
      [tailOf(streets, arcs[0]), ...arcs.map((arc) => headOf(streets, arc))].map((node) => junctions[node].id).join(''),
    )
    .sort();

/** A crossroads at node 5, with ways 1 to 4 drawn towards it from the west, north, east and south. */
const ENDS = ['n1 -200 0', 'n2 0 200', 'n3 200 0', 'n4 0 -200'];
const ARMS = ['w2 2,5', 'w3 3,5', 'w4 4,5'];
const CROSSROADS = [...ENDS, 'n5 0 0', ...ARMS];

describe('signals and signs', () => {
  it.each([
    ['highway=traffic_signals', ['5 signal']],
    ['highway=traffic_signals traffic_signals=blinker', []],
    ['highway=mini_roundabout', ['5 roundabout']],
    ['highway=stop', ['5 all-way-stop']],
    ['highway=stop stop=minor', ['5 priority']],
    ['amenity=cafe', []],
  ])('on the junction: %s', async (tags, expected) => {
    expect(controls(await osm(...ENDS, ...ARMS, 'w1 1,5', `n5 0 0 ${tags}`))).toEqual(expected);
  });

  it.each([
    ['-35 0 highway=traffic_signals', ['5 signal'], [], []],
    ['-45 0 highway=traffic_signals', [], ['1 1'], []],
    ['-20 0 highway=traffic_signals traffic_signals:direction=backward', [], ['1 1'], []],
    ['-20 0 highway=crossing crossing=traffic_signals', [], ['1 1'], []],
    ['-10 0 highway=give_way', ['5 priority'], [], ['1 forward']],
    ['-10 0 highway=stop direction=backward', [], [], []],
    ['-10 0 highway=stop stop=all', ['5 all-way-stop'], [], ['1 forward']],
  ])('on an approach: %s', async (node, ...expected) => {
    const map = await osm(...CROSSROADS, 'w1 1,6,5', `n6 ${node}`);
    expect([controls(map), marked(map, 'midBlockSignals'), marked(map, 'givesWay')]).toEqual(expected);
  });

  it('reach the junction past a service road and a footway, and take in its crossings', async () => {
    const map = await osm(
      ...[
        ...CROSSROADS,
        'w1 1,6,7,8,5',
        'n6 -30 0 highway=traffic_signals',
        'n7 -20 0',
        'n8 -8 0 crossing=traffic_signals',
      ],
      ...['n9 -20 50', 'w5 7,9 highway=service', 'n10 -8 50', 'w6 8,10 highway=cycleway'],
    );
    expect([controls(map), marked(map, 'midBlockSignals')]).toEqual([['5 signal'], []]);
  });

  it('put the give-way line on the street that ends at the junction', async () => {
    const map = await osm(...CROSSROADS, 'w1 1,6,7', 'w5 5,7', 'n6 -15 0 highway=give_way', 'n7 -5 0');
    expect(marked(map, 'givesWay')).toEqual(['5 backward']);
  });

  it('count a crossing and its stop lines once, and another crossing apart', async () => {
    const signals = [
      'n3 90 0 highway=traffic_signals',
      'n4 100 0 crossing=traffic_signals',
      'n5 110 0 highway=traffic_signals',
    ];
    const map = await osm(
      'n1 0 0',
      'n2 400 0',
      ...signals,
      'n6 300 0 crossing=traffic_signals',
      'w1 1,3,4',
      'w2 2,6,5,4',
    );
    expect(map.streets.reduce((all, { midBlockSignals = 0 }) => all + midBlockSignals, 0)).toBe(2);
  });

  it('make an all-way stop of a stop on every approach', async () => {
    const stops = ['n6 -9 0', 'n7 0 9', 'n8 9 0'].map((node) => `${node} highway=stop`);
    expect(controls(await osm(...ENDS, 'n5 0 0', ...stops, 'w1 1,6,5', 'w2 2,7,5', 'w3 3,8,5'))).toEqual([
      '5 all-way-stop',
    ]);
  });
});

describe('turn restrictions', () => {
  const LEFT = 'from:w1,via:n5,to:w2';

  it.each([
    [`${LEFT} restriction=no_left_turn except=bus;bicycle`, ['152']],
    [`${LEFT} restriction:motorcar=only_left_turn`, ['151', '153', '154']],
    [`${LEFT} type=restriction:motorcar restriction=no_left_turn`, ['152']],
    ['from:w1,via:n5,to:w1 restriction=no_u_turn', ['151']],
    ['from:w1,from:w3,via:n5,to:w2 restriction=no_entry', ['152', '352']],
    ['from:w1,via:n5,to:w2,to:w4 restriction=no_exit', ['152', '154']],
  ])('%s', async (relation, expected) => {
    expect(turns(await osm(...CROSSROADS, 'w1 1,5', `r ${relation}`))).toEqual(expected);
  });

  it.each([
    [`${LEFT} restriction=no_left_turn except=psv;motorcar`, 'not for cars'],
    [`${LEFT} restriction:hgv=no_left_turn`, 'not for cars'],
    [`${LEFT} type=restriction:bus restriction=no_left_turn`, 'not for cars'],
    [`${LEFT} restriction:conditional=no_left_turn@(Su)`, 'conditional'],
    ['from:w1,via:n5,to:w99 restriction=only_left_turn', 'members missing'],
    ['from:w1,via:n2,to:w3 restriction=no_left_turn', 'members that do not make one path'],
    ['from:w2,via:n5,to:w1 restriction=only_right_turn', 'on a way or in a direction that is closed to cars'],
  ])('%s is left out', async (relation, reason) => {
    const map = await osm(...CROSSROADS, 'w1 1,5 oneway=yes', `r ${relation}`);
    expect(map).not.toHaveProperty('bannedTurns');
    expect(map.told).toContain(`left out 1 of its 1 turn restriction: ${reason} (1)`);
  });

  it('ban only the reversal on a way that runs through the node', async () => {
    const map = await osm(...ENDS, 'n5 0 0', 'w1 1,5,3', 'w2 2,5', 'r from:w1,via:n5,to:w1 restriction=no_u_turn');
    expect(turns(map)).toEqual(['151', '353']);
  });

  it('follow via ways in any order and direction', async () => {
    const rows = [...CROSSROADS, 'w1 1,5', 'n6 300 0', 'n7 300 99', 'n8 400 0', 'w6 3,6', 'w7 6,7', 'w8 6,8'];
    const members = 'r from:w1,via:w6,via:w3,to:w7';
    expect(turns(await osm(...rows, `${members} restriction=no_u_turn`))).toEqual(['15367']);
    expect(turns(await osm(...rows, `${members} restriction=only_left_turn`))).toEqual(
      '151 152 1535 15363 15368 154'.split(' '),
    );
  });
});

describe('other formats', () => {
  it.each([
    ['-2.6 51.45, -2.6 51.46', [1, 0]],
    ['2.35 48.85, 2.35 48.86', [0, 1]],
  ])('a layer at %s has its bus lane on the side of its country', async (line, busLanes) => {
    const properties = { highway: 'primary', busway_left: 'lane', other_tags: '"parking:both"=>"lane"' };
    const { value } = await readStreets(geoJson([feature('LineString', points(line), properties)]), {});
    expect(value.map.streets).toMatchObject([{ busLanes, parkedSides: 2 }]);
  });

  it.each([
    ['Delhi', 77.2, 28.6, 'left'],
    ['Hong Kong', 114.17, 22.3, 'left'],
    ['Bangkok', 100.5, 13.75, 'left'],
    ['Hanoi', 105.85, 21.03, 'right'],
    ['Nairobi', 36.8, -1.3, 'left'],
    ['Kigali', 30.06, -1.95, 'right'],
  ])('traffic in %s', async (_, lon, lat, side) => expect(await drivingSideAt([lon, lat])).toBe(side));

  it('GMNS gives capacity for all lanes, unless it cannot be hourly, and the control of nodes', async () => {
    const link =
      'link_id,from_node_id,to_node_id,directed,lanes,capacity\na,1,2,1,2,900\nb,2,1,1,1,1000\nc,2,3,0,2,800\nd,3,1,1,1,15000';
    const node = 'node_id,x_coord,y_coord,ctrl_type\n1,0,0,none\n2,0.01,0,signal\n3,0.02,0.01,4_stop';
    const files = Object.entries({ link, node }).map(([name, text]) => ({ name: `${name}.csv`, bytes: bytesOf(text) }));
    const { map } = (await readStreets(files, {})).value;
    expect(map.streets.map(({ capacity }) => capacity)).toEqual([1000, 1600, 15_000]);
    expect(map.streets[0].lanesEachWay).toEqual([2, 1]);
    expect(controls(map)).toEqual(['2 signal', '3 all-way-stop']);
    const daily = [{ ...files[0], bytes: bytesOf(link.replace(/,\d+$/gm, ',9000')) }, files[1]];
    expect((await readStreets(daily, {})).value.map.streets.filter(({ capacity }) => capacity)).toEqual([]);
  });
});

describe.skipIf(!hasRealData)('real networks', () => {
  it("Helsinki's 45 restrictions are accounted for, and its banned left turns turn left", async () => {
    const { value, notices } = await readStreets(real('formats/osm-pbf-helsinki/Helsinki.osm.pbf'), {});
    const { junctions, streets, bannedTurns = [] } = value.map;
    expect(Object.keys(value.map)).toEqual(['junctions', 'streets', 'drivingSide', 'bannedTurns']);
    expect(notices.find(({ kind }) => kind === 'restrictions-left-out')?.message).toMatch(
      /7 of its 45 .* closed to cars \(6\), members missing \(1\)/,
    );
    const lineOf = (arc: number) => (arc & 1 ? streets[arc >> 1].line.toReversed() : streets[arc >> 1].line);
    // The via nodes that have one restriction, a no_left_turn, as osmium lists them.
    for (const via of '56438018 1371624190 1371624191 1371624233 25291537 659998488 60072281 1372477605'.split(' ')) {
      const [[from, to], ...others] = bannedTurns
        .filter(([arc]) => junctions[headOf(streets, arc)].id === via)
        .map((arcs) => arcs.map(lineOf));
      const toTheLeft = (bearingOf(from.at(-2)!, from.at(-1)!) - bearingOf(to[0], to[1]) + 360) % 360;
      expect([Math.abs(toTheLeft - 90) < 20, others]).toEqual([true, []]);
    }
  });

  it("most of Porto Alegre's 1,663 signals are at a junction that has signals", async () => {
    const files = real('cities/porto-alegre/poa_osm.pbf');
    const signals = (await readWays(files, {})).value.signs!.filter(({ kind }) => kind === 'signal');
    const { junctions } = (await readStreets(files, {})).value.map;
    const index = new PointIndex(junctions.filter(({ control }) => control === 'signal').map(({ place }) => place));
    expect(signals).toHaveLength(1663);
    expect(signals.filter(({ place }) => index.near(place, 40).length > 0).length).toBeGreaterThan(0.8 * 1663);
  });

  it('Burnley has the same controls from PBF and XML', async () => {
    const [pbf, xml] = await Promise.all(
      ['pbf', 'gz'].map((end) => readStreets(real(`cities/burnley/burnley.osm.${end}`), {})),
    );
    expect(controls(xml.value.map)).toEqual(controls(pbf.value.map));
    expect(marked(xml.value.map, 'midBlockSignals')).toEqual(marked(pbf.value.map, 'midBlockSignals'));
  });
});
