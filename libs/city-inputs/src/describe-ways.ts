import { FACILITIES, facilityOf, includesArc, ROAD_CLASSES, type Facility, type Way } from '@modeshare/city';
import { count } from '@modeshare/diagnostics';
import { lineLengthM } from '@modeshare/network';

const FACILITY_NAMES: Record<Facility, string> = {
  none: '',
  'bus-lane': 'a bus lane for bicycles',
  lane: 'a painted lane',
  track: 'a track',
};

/** Kilometres by class, and of what bears on cycling. */
export function describeWays(ways: Way[], facts: Map<string, string>): void {
  const describe = (label: string, chosen: (way: Way) => boolean): void => {
    const lengthM = ways.filter(chosen).reduce((sum, way) => sum + lineLengthM(way.line), 0);
    if (lengthM > 0) facts.set(label, `${count(lengthM / 1000)} km`);
  };
  facts.set('usable ways', count(ways.length));
  for (const roadClass of ROAD_CLASSES) describe(roadClass, (way) => way.roadClass === roadClass);
  describe('with a cycle lane or track', (way) => way.cycleway !== 'none');
  for (const facility of FACILITIES.slice(1)) {
    const directions = (way: Way): number =>
      [0, 1].filter((arc) => includesArc(way.cycling, arc) && facilityOf(way, arc) === facility).length;
    describe(`with ${FACILITY_NAMES[facility]} both ways`, (way) => directions(way) === 2);
    describe(`with ${FACILITY_NAMES[facility]} one way`, (way) => directions(way) === 1);
  }
  describe('cycle streets', (way) => way.isCycleStreet === true);
  for (const surface of ['rough', 'loose']) describe(`with a ${surface} surface`, (way) => way.surface === surface);
  for (const structure of ['bridge', 'tunnel']) describe(`${structure}s`, (way) => way.structure === structure);
  describe('one-way for drivers', (way) => way.driving === 'forward' || way.driving === 'backward');
  describe('with a width', (way) => way.widthM !== undefined);
  describe('with a number of lanes', (way) => way.lanes !== undefined);
  describe('with a bus lane', (way) => way.busLanes !== undefined);
  describe('with parking on the carriageway', (way) => (way.parkedSides ?? 0) > 0);
  describe('with a capacity', (way) => way.capacity !== undefined);
  describe('with a speed limit', (way) => way.speedKph !== undefined);
}
