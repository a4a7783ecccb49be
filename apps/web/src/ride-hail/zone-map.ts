import type { RideHailReport } from '@modeshare/contracts';
import { layeredMap, type MapPanel } from '../map/layered.js';
import type { Bounds, LonLat } from '../map/places.js';
import { stillMap, type Project, type Size } from '../map/still.js';
import { element, svgElement } from '../parts/element.js';
import { percent, significant } from '../parts/numbers.js';
import { asChange } from './scenario.js';
import { MEASURES } from './welfare.js';

type Zone = RideHailReport['zones'][number];

/** One hue, from light to dark, which reads the same to every eye. */
const SHADES = ['#e3eef8', '#b0d0ea', '#6fa8d6', '#2f76b5', '#0d3f75'];
const NO_VALUE = '#d9d9d6';
const MOST_SERVICES = 4;

interface Shading {
  name: string;
  legend: string;
  valueOf(zone: Zone): number | undefined;
  write(value: number): string;
}

/** Nothing where the zones have no places. */
export function zoneMap(report: RideHailReport): MapPanel | undefined {
  const zones = report.zones.filter(({ centre }) => centre);
  const layers = layersOf(report).filter((layer) => zones.some((zone) => isKnown(layer.valueOf(zone))));
  if (layers.length === 0) return undefined;

  /** The least value of each shade, so that each has about as many zones. */
  const steps = (shown: Shading): number[] => {
    const sorted = zones
      .map(shown.valueOf)
      .filter(isKnown)
      .sort((a, b) => a - b);
    return [...new Set(SHADES.map((_, k) => sorted[Math.floor((k * sorted.length) / SHADES.length)]))];
  };
  const shadeOf = (step: number, count: number): string =>
    SHADES[Math.round((step * (SHADES.length - 1)) / Math.max(1, count - 1))];
  const picture = (shown: Shading, size: Size): SVGElement =>
    stillMap(shown.legend, boundsOf(zones), size, (project) => {
      const least = steps(shown);
      return zones.map((zone) => {
        const value = shown.valueOf(zone);
        const fill = isKnown(value)
          ? shadeOf(
              least.findLastIndex((one) => one <= value),
              least.length,
            )
          : NO_VALUE;
        return shapeOf(
          zone,
          project,
          fill,
          `${zone.name}\n${shown.legend}: ${isKnown(value) ? shown.write(value) : 'not known'}`,
        );
      });
    });
  const legendOf = (shown: Shading): HTMLElement[] => {
    const swatch = (fill: string, label: string): HTMLElement =>
      element(
        'li',
        svgElement(
          'svg',
          { width: 16, height: 16, 'aria-hidden': 'true' },
          svgElement('rect', { width: 16, height: 16, fill }),
        ),
        label,
      );
    const shades = steps(shown).map((least, k, all) => swatch(shadeOf(k, all.length), `from ${shown.write(least)}`));
    return [
      element('strong', shown.legend),
      element('ul', ...shades, zones.some((zone) => !isKnown(shown.valueOf(zone))) && swatch(NO_VALUE, 'not known')),
    ];
  };

  return layeredMap(layers, picture, legendOf, 'By pick-up zone. Point at one for its figure.');
}

function isKnown(value: number | undefined): value is number {
  return Number.isFinite(value);
}

function shapeOf({ rings, centre = [0, 0] }: Zone, project: Project, fill: string, title: string): SVGElement {
  const corners = (ring: number[]): string[] =>
    Array.from({ length: ring.length / 2 }, (_, k) => project([ring[2 * k], ring[2 * k + 1]])).map(
      ({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`,
    );
  const { x: cx, y: cy } = project(centre);
  const drawn = { class: 'zone', fill };
  return rings.length > 0
    ? svgElement(
        'path',
        { ...drawn, d: rings.map((ring) => `M${corners(ring).join('L')}Z`).join('') },
        svgElement('title', {}, title),
      )
    : svgElement('circle', { ...drawn, cx, cy, r: 7 }, svgElement('title', {}, title));
}

function layersOf({ figures: { services, evidence } }: RideHailReport): Shading[] {
  const surpluses = MEASURES.map(({ key, name }): Shading => ({
    name: `Surplus: ${name.toLowerCase()}`,
    legend: 'App riders’ surplus, against what they pay',
    valueOf: ({ surplus }) => surplus?.[key]?.perFare,
    write: percent,
  }));
  const busiest = [...services.entries()].sort(([, a], [, b]) => b.records - a.records).slice(0, MOST_SERVICES);
  // Records are shares of trips only where no file is a sample of another size, and all are of the same days.
  const areAlike =
    services.length > 1 &&
    services.every(({ file, days }) => !file && days === evidence.commonDays) &&
    evidence.appShareByHour.length === 0;
  const ofServices = busiest.map(([k, { service, file }]): Shading => {
    const share = ({ records }: Zone): number => records[k] / records.reduce((all, one) => all + one);
    return areAlike
      ? { name: service, legend: `${service}’s share of the records`, valueOf: share, write: percent }
      : {
          name: file ?? service,
          legend: `Records of ${service}`,
          valueOf: ({ records }) => records[k],
          write: (value) => significant(value, 2),
        };
  });
  const appShare = {
    name: 'Apps’ share',
    legend: 'Apps’ share of trips by taxi or app',
    valueOf: (zone: Zone) => zone.appShare,
    write: percent,
  };
  const ofScenario: Shading[] = [
    {
      name: 'Scenario: trips',
      legend: 'Change in trips',
      valueOf: ({ scenario }) => scenario?.tripsChange,
      write: asChange,
    },
    {
      name: 'Scenario: fees',
      legend: 'Fees a day',
      valueOf: ({ scenario }) => scenario?.feesADay,
      write: (value) => significant(value, 2),
    },
  ];
  return [...surpluses, ...ofScenario, appShare, ...(evidence.appShareByHour.length > 0 ? [] : ofServices)];
}

function boundsOf(zones: Zone[]): Bounds {
  const numbers = zones.flatMap(({ rings, centre = [] }): (number[] | LonLat)[] => [...rings, centre]).flat();
  const far = (axis: number, pick: (a: number, b: number) => number): number =>
    numbers.reduce((most, value, k) => (k % 2 === axis ? pick(most, value) : most), numbers[axis]);
  const margin = 0.002 + 0.03 * (far(1, Math.max) - far(1, Math.min));
  return [far(0, Math.min) - margin, far(1, Math.min) - margin, far(0, Math.max) + margin, far(1, Math.max) + margin];
}
