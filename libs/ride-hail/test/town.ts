import { buildPanel, designStudy } from '../src/index.js';
import { MEASURES } from '../src/records.js';

/** Three zones in a row, 1.1 km apart. Only the middle one touches both others. */
export const ZONES = ['A', 'B', 'C'].map((id, z) => {
  const [west, east] = [z / 100, (z + 1) / 100];
  return {
    id,
    name: id,
    centre: [west + 0.005, 0.005],
    rings: [
      [
        [west, 0],
        [east, 0],
        [east, 0.01],
        [west, 0.01],
      ],
    ],
    borough: '',
    area: '',
    district: '',
  };
});
const IDS = ZONES.map(({ id }) => id);

/** A file of one week, from rows such as {minute, service: 'Uber X', from: 'A', to: 'B', fare}. A company is a name's first word. */
export function recordsOf(kind, rows, weight = 1) {
  const names = [...new Set<string>(rows.map(({ service }) => service))];
  const services = names.map((name) => ({ name, company: name.split(' ')[0] }));
  const records = {
    week: 1,
    services,
    zones: IDS,
    minute: Float32Array.from(rows, ({ minute }) => minute),
    service: Int16Array.from(rows, ({ service }) => names.indexOf(service)),
    origin: Int16Array.from(rows, ({ from }) => IDS.indexOf(from)),
    destination: Int16Array.from(rows, ({ to }) => IDS.indexOf(to)),
    ...Object.fromEntries(
      MEASURES.filter((name) => rows.some((row) => name in row)).map((name) => [
        name,
        Float32Array.from(rows, (row) => row[name] ?? NaN),
      ]),
    ),
  };
  const accounts = services.map((service) => {
    const own = rows.filter((row) => row.service === service.name);
    const measures = Object.fromEntries(
      MEASURES.map((name) => [name, { known: own.filter((row) => name in row).length, total: 0 }]),
    );
    const days = [...new Set(own.map(({ minute }) => 4 + Math.floor(minute / 1440)))];
    return {
      ...service,
      records: own.length,
      withDestination: own.filter(({ to }) => to).length,
      days,
      byHour: [],
      byZone: IDS.map((id) => own.filter(({ from }) => from === id).length),
      measures,
      surging: 0,
    };
  });
  return {
    records,
    weight,
    account: {
      name: `${kind}.csv`,
      kind,
      rows: rows.length,
      leftOut: {},
      from: '',
      to: '',
      zones: IDS,
      services: accounts,
      looksSampled: false,
      isTlc: false,
    },
  };
}

export const CHOICES = { reference: '', luxury: [], large: [], blocks: {}, assumptions: {} };

export function townOf(files, choices = {}) {
  const plan = designStudy(
    files.map(({ account }) => account),
    { zones: ZONES },
    { ...CHOICES, ...choices },
  );
  const [trips, quotes] = ['trips', 'quotes'].map((kind) => files.filter(({ account }) => account.kind === kind));
  return { ...plan, panels: [buildPanel(1, { trips, quotes }, plan.layout)] };
}

export const times = (count, row) =>
  Array.from({ length: count }, (_, k) => (typeof row === 'function' ? row(k) : row));
