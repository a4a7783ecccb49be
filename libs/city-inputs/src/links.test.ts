import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import type { LinkTable } from '@modeshare/city';
import { readLinks } from './links.js';

const read = (text: string) => readLinks(file(text), {});

function timeAt(links: LinkTable, link: number, flow: number): number {
  return links.freeFlowTime[link] + links.delayAtCapacity[link] * (flow / links.capacity[link]) ** links.power[link];
}

describe('costs', () => {
  it.each([
    ['from,to,time,capacity,alpha,beta\n1,2,10,100,0.5,2', 30, []],
    ['A,B,time,capacity\n1,2,10,100', 34, ['note default-b', 'note default-power']],
    ['from,to,time,slope\n1,2,0,0.25', 50, []],
    ['from,to,time,slope,toll\n1,2,1,1,', 201, ['note default-toll']],
    ['from,to,time\n1,2,10', 10, ['note constant-costs']],
    ['from,to,time,capacity,b,power\n1,2,10,0,0.00000,0', 10, []],
    ['from,to,time,capacity,b,power\n1,2,10,1,0.5,0', 15, []],
  ])('%j takes %d at a flow of 200', async (text, time, expected) => {
    const { value, notices } = await read(text);
    expect(timeAt(value, 0, 200)).toBeCloseTo(time, 12);
    expect(Math.min(value.capacity[0], value.power[0])).toBeGreaterThan(0);
    expect(kinds(notices)).toEqual(expected);
  });

  it('may not be negative, or rise on a link of no capacity', async () => {
    expect(await refusal(read('from,to,time,capacity\n1,2,-1,5\n2,3,1,0\n3,4,1,'))).toMatch(
      /row 2, column "time": -1[^]*row 4, column "capacity": it is empty[^]*row 3, column "capacity"/,
    );
  });
});

describe('directions and modes', () => {
  const linksOf = async (text: string) => {
    const { from, to, freeFlowTime, capacity } = (await read(text.replaceAll('|', '\n'))).value;
    return from.map((node, link) => `${node}>${to[link]} ${freeFlowTime[link]} ${capacity[link]}`).join(', ');
  };

  it.each([
    ['a,b,dir,time,cap|1,2,0,5,9|2,3,-1,6,9|3,4,1,7,9', '1>2 5 9, 2>1 5 9, 3>2 6 9, 3>4 7 9'],
    ['a,b,oneway,time,cap|1,2,no,5,9|2,3,yes,6,9', '1>2 5 9, 2>1 5 9, 2>3 6 9'],
    ['a,b,two_way,time,cap|1,2,1,5,9|2,3,0,6,9', '1>2 5 9, 2>1 5 9, 2>3 6 9'],
    ['a,b,AB_Time,BA_Time,ABCapacity,BACapacity|1,2,5,6,8,9|2,3,7,,8,', '1>2 5 8, 2>1 6 9, 2>3 7 8'],
    ['a,b,direction,time,cap|1,2,0,5,9|2,1,1,6,9', '1>2 5 9, 2>1 6 9'],
    ['a,b,direction,time,cap|1,2,N,5,9|2,3,E,6,9', '1>2 5 9, 2>3 6 9'],
    ['a,b,modes,time,cap|1,2,"bike, car",5,9|2,3,walk,,|3,4,,7,9', '1>2 5 9, 3>4 7 9'],
    ['a,b,direction,time,cap|1,2,Both directions,5,9|2,3,In direction,6,9', '1>2 5 9, 2>1 5 9, 2>3 6 9'],
    ['a,b,allow_car,time,cap|1,2,1,5,9|2,3,0,6,9', '1>2 5 9'],
    ['a,b,TSYSSET,time,cap|1,2,"B,P,L",5,9|2,1,,6,9', '1>2 5 9'],
    ['a,b,modes,time,cap|1,2,ac,5,9|2,3,cw,6,9|3,4,a,7,9|4,5,a,8,9', '1>2 5 9, 3>4 7 9, 4>5 8 9'],
    ['a,b,modes,time,cap|1,2,cpt,5,9|2,3,pt,6,9', '1>2 5 9'],
    ['a,b,modes,time,cap|1,2,cbw,5,9|2,3,bw,6,|3,4,c,7,9', '1>2 5 9, 3>4 7 9'],
  ])('%s', async (text, links) => expect(await linksOf(text)).toBe(links));

  it('asks which period to read, where links are listed for each', async () => {
    expect(await refusal(linksOf('a,b,time,period|1,2,5,AM|1,2,6,PM'))).toContain('--where "period=AM"');
  });

  it('warns of a column of directions that it does not understand', async () => {
    expect(kinds((await read('a,b,dir,time,slope\n1,2,in,5,1')).notices)).toEqual(['warning link-direction']);
  });

  it('refuses a direction that is not known, and a network closed to cars', async () => {
    expect(await refusal(linksOf('a,b,dir,time|1,2,0,5|2,3,7,5'))).toContain('row 3, column "dir": "7"');
    expect(await refusal(linksOf('a,b,modes,time|1,2,bike,5'))).toContain('no link is open to cars');
  });
});

it('keeps parallel links, and flags a length in another unit', async () => {
  const { value, notices } = await read('from,to,time,slope,length (km)\n1,2,1,1,4.9\n1,2,2,1,3.9\n2,3,1,1,39387');
  expect(value.to).toEqual(['2', '2', '3']);
  expect(notices).toMatchObject([{ kind: 'wild-lengths', message: expect.stringContaining('row 4 has 39387') }]);
});

it('marks links into the centroids of a TNTP file, and notices a missing link', async () => {
  const links = ['1 2.000', '2 1'].map((ends) => `\t${ends}\t1 1 1 0.15 4 0 0 1;`).join('\n');
  const { value, notices } = await read(`<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n${links}`);
  expect([value.to, [...value.endsAtCentroid], kinds(notices)]).toEqual([['2', '1'], [0, 1], ['warning tntp-links']]);
});

it('asks for zones to go with a street map', async () => {
  const streets = geoJson([feature('LineString', points('0 0, 1 1'), { highway: 'primary' })]);
  expect(await refusal(readLinks(streets, {}))).toContain('--zones');
  expect(await refusal(read('<osm></osm>'))).toContain('--zones');
});

describe.skipIf(!hasRealData)('real networks', () => {
  it.each(['SiouxFalls', 'Anaheim', 'Barcelona'])('%s has the published costs at the published flows', async (city) => {
    const { value, notices } = await readLinks(real(`tntp/${city}/${city}_net.tntp`), {});
    const rows = String(real(`tntp/${city}/${city}_flow.tntp`)[0].bytes)
      .trim()
      .split('\n')
      .slice(1);
    expect([value.from.length, notices]).toEqual([rows.length, []]);
    rows.forEach((row, link) => {
      const [from, to, flow, cost] = row.trim().split(/\s+/);
      expect([value.from[link], value.to[link]]).toEqual([from, to]);
      expect(timeAt(value, link, +flow)).toBeCloseTo(+cost, 8);
    });
  });

  it('Anaheim is the same from GeoJSON, which cannot mark centroids', async () => {
    const { value } = await readLinks(real('tntp/Anaheim/Anaheim_net.tntp'), {});
    const drawn = await readLinks(real('tntp/Anaheim/anaheim.geojson'), {});
    expect(drawn.value).toEqual({ ...value, endsAtCentroid: new Float64Array(914) });
  });
});
