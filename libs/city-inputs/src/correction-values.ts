import type { JunctionControl, LineCorrection, StreetValues } from '@modeshare/city';
import { oneOfThese } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { hasKnownOneway, measureOf, useOf } from '@modeshare/formats';
import type { LonLat } from '@modeshare/network';
import { chosenHeader, headerKey, isMissing, numberRole, textRole, type Columns, type Roles } from '@modeshare/tables';
import { highwayOf, onewayTags } from './street-codes.js';
import { STREET_ROLES } from './street-properties.js';
import { speedUnit, widthUnit } from './street-units.js';

export const CORRECTION_ROLES = {
  lanes: STREET_ROLES.lanes,
  'lanes:forward': textRole('forward_lanes lanes_forw lanes_fwd'),
  'lanes:backward': textRole('backward_lanes lanes_back lanes_bwd'),
  width: STREET_ROLES.width,
  maxspeed: { type: 'text', aliases: ['speed', ...STREET_ROLES.maxspeed.aliases] },
  capacity: numberRole('capacity_vph cap'),
  parking: textRole('parked_sides parked_sid'),
  control: textRole('junction_control ctrl_type control_type'),
  highway: STREET_ROLES.highway,
  'street-name': textRole('name street_name road_name'),
  oneway: STREET_ROLES.oneway,
  junction: textRole('junction_type'),
  driving_side: textRole('driving_si'),
} satisfies Roles;

type Role = keyof typeof CORRECTION_ROLES;

/** For each value, its usual name and then its other spellings. */
type Choices<T> = [value: T, spellings: string][];

const PARKING: Choices<number> = [
  [0, 'none no 0'],
  [1, 'one 1 left right one-side'],
  [2, 'both 2 two both-sides'],
];
const CONTROLS: Choices<JunctionControl> = [
  ['signal', 'signal signals traffic-signal traffic-signals traffic-lights signalised signalized'],
  ['roundabout', 'roundabout mini-roundabout'],
  ['all-way-stop', 'all-way-stop all-way 4-way-stop four-way-stop 4-stop'],
  ['priority', 'priority give-way yield two-way-stop'],
  ['none', 'none no uncontrolled'],
];
const JUNCTIONS: Choices<boolean> = [
  [true, 'roundabout circular'],
  [false, 'no'],
];
const SIDES: Choices<'left' | 'right'> = [
  ['left', 'left'],
  ['right', 'right'],
];

/** Vehicles an hour. Outside these it is a share, a day's traffic, or a slip. */
const [LEAST_CAPACITY, MOST_CAPACITY] = [10, 20_000];

const MEASURE_REMEDIES = {
  lanes: 'Give a whole number of lanes, from 1 to 24.',
  width: 'Give the width between the kerbs, such as 7.3 or 24 ft.',
  maxspeed: 'Give a limit such as 50 km/h or 30 mph.',
};

/** All that a feature says, whatever its geometry. */
export interface Attributes extends Pick<LineCorrection, 'values' | 'missing'> {
  control?: JunctionControl;
  isRoundabout?: boolean;
  drivingSide?: 'left' | 'right';
}

/** The unit of the bare numbers of each measure, or '' for a metric one. */
export type Units = Record<'width' | 'maxspeed', string>;

/** A number with no unit, which may have a decimal comma. */
const bareNumber = (text: string): number => Number(text.replace(',', '.'));

/** By the user's option, else the header, else the values and the place, as for a layer of streets. */
export async function unitsOf(
  data: Columns<Role>,
  place: LonLat,
  options: ReadOptions,
  findings: Findings,
): Promise<Units> {
  const stated = (role: Role, metric: string, imperial: string): string | undefined => {
    if (chosenHeader(imperial, options)) return imperial.split('-').at(-1);
    const key = headerKey(data.header(role));
    if (chosenHeader(metric, options) || /(kph|kmh|widthm|met(re|er)s)$/.test(key)) return '';
    return /(mph|ft|feet)$/.exec(key)?.[0];
  };
  const [speeds, widths, lanes] = (['maxspeed', 'width', 'lanes'] as const).map((role) => ({
    header: data.header(role),
    values: data.text(role).map(bareNumber),
  }));
  const hasOsmKeys = data.has('highway') && data.header('highway') === 'highway' && speeds.header === 'maxspeed';
  // A wide street with no count of its lanes is not taken for a two-lane one in feet.
  const laneCounts = lanes.values.map((count) => count || NaN);
  return {
    maxspeed:
      stated('maxspeed', 'speed-limit-kph', 'speed-limit-mph') ??
      (hasOsmKeys ? '' : await speedUnit(speeds, place, findings)),
    width:
      stated('width', 'street-width-m', 'street-width-ft') ?? (await widthUnit(widths, laneCounts, place, findings)),
  };
}

/** Reads the attributes of corrections, row by row. A value that cannot be read is a fault. */
export class AttributeReader {
  readonly faultyRows = new Set<number>();
  private readonly texts = new Map<Role, string[]>();
  private readonly oneways: string[];
  private readonly capacities: Float64Array;

  constructor(
    private readonly data: Columns<Role>,
    private readonly units: Units,
  ) {
    this.oneways = onewayTags(data.text('oneway'), false);
    this.capacities = data.numbers('capacity');
  }

  read(row: number): Attributes {
    return {
      values: this.values(row),
      missing: this.missing(row),
      control: this.choice('control', row, CONTROLS),
      isRoundabout: this.choice('junction', row, JUNCTIONS),
      drivingSide: this.choice('driving_side', row, SIDES),
    };
  }

  speedKph(row: number): number | undefined {
    return this.measure('maxspeed', 'maxspeed', row);
  }

  private text(role: Role, row: number): string {
    const column = this.texts.get(role) ?? this.data.text(role);
    this.texts.set(role, column);
    return isMissing(column[row]) && !/^none$/i.test(column[row]) ? '' : column[row];
  }

  private refuse(role: Role, row: number, what: string, remedy: string): undefined {
    this.faultyRows.add(row);
    this.data.fault('correction-value', role, row, `${quote(this.text(role, row))} is not ${what}`, remedy);
    return undefined;
  }

  private choice<T>(role: Role, row: number, choices: Choices<T>): T | undefined {
    const text = this.text(role, row);
    if (text === '') return undefined;
    const key = headerKey(text.replace(/\.0+$/, ''));
    const found = choices.find(([, spellings]) => spellings.split(' ').some((word) => headerKey(word) === key));
    const usual = choices.map(([, spellings]) => spellings.split(' ')[0]);
    return found && !text.startsWith('-') ? found[0] : this.refuse(role, row, 'a known value', oneOfThese(text, usual));
  }

  private measure(role: Role, key: keyof typeof MEASURE_REMEDIES, row: number): number | undefined {
    const text = this.text(role, row);
    // GIS formats write 0 for a number that is not known.
    if (bareNumber(text) === 0) return undefined;
    const unit = key === 'lanes' ? '' : this.units[key];
    const amount = measureOf(key, bareNumber(text) > 0 ? `${bareNumber(text)}${unit}` : text);
    if (amount !== undefined && (key !== 'lanes' || Number.isInteger(amount))) return amount;
    return this.refuse(role, row, 'a plausible value', MEASURE_REMEDIES[key]);
  }

  private values(row: number): StreetValues {
    const capacity = this.capacities[row] || undefined;
    if (capacity !== undefined && !(capacity >= LEAST_CAPACITY && capacity <= MOST_CAPACITY)) {
      const remedy = 'Give the vehicles an hour in each direction, from 10 to 20,000.';
      this.data.fault('correction-value', 'capacity', row, `${capacity} is not a plausible value`, remedy);
    }
    const values: StreetValues = {
      lanes: this.measure('lanes', 'lanes', row),
      forwardLanes: this.measure('lanes:forward', 'lanes', row),
      backwardLanes: this.measure('lanes:backward', 'lanes', row),
      widthM: this.measure('width', 'width', row),
      speedKph: this.speedKph(row),
      capacity,
      parkedSides: this.choice('parking', row, PARKING),
    };
    const { lanes = Infinity, forwardLanes = 0, backwardLanes = 0 } = values;
    if (forwardLanes + backwardLanes > lanes)
      this.refuse(
        'lanes',
        row,
        'enough for the lanes in each direction',
        'Give the lanes of both directions together.',
      );
    return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
  }

  private missing(row: number): Attributes['missing'] {
    const [name, highway, oneway] = [
      this.text('street-name', row),
      this.text('highway', row),
      this.text('oneway', row),
    ];
    const tags = new Map([
      ['highway', highway ? highwayOf(highway, headerKey(this.data.header('highway', row))) : 'residential'],
      ['oneway', oneway && this.oneways[row]],
    ]);
    // A path that is drawn as a correction is meant for cycling.
    if (/^path$/i.test(highway)) tags.set('bicycle', 'yes');
    if (!hasKnownOneway(tags) || /reversible/i.test(oneway)) {
      this.refuse('oneway', row, 'a direction', 'Give yes for along the line, -1 for against it, or no.');
      tags.delete('oneway');
    }
    const use = useOf(tags);
    if (typeof use === 'string') {
      this.refuse('highway', row, 'a class of road or cycleway', 'Give one such as primary, residential or cycleway.');
      return {};
    }
    const driving = use.driving === 'none' ? use.cycling : use.driving;
    return {
      ...(name && { name }),
      ...(highway && { roadClass: use.roadClass, slipRoad: use.slipRoad }),
      ...((oneway || driving !== 'both') && { driving }),
    };
  }
}
