import { splitIntoStreets, tracksOn } from '@modeshare/city';

const DEGREES_A_KM = 1 / 111.19508023353292;

/** Kilometres east and north of where the equator meets Greenwich. */
export const at = (x, y) => [x * DEGREES_A_KM, y * DEGREES_A_KM];

/** A way through points given in kilometres. A node's id is its place, as in "2,0". */
export const way = (name, points, more = {}) => ({
  id: name,
  name,
  roadClass: 'primary',
  line: points.map(([x, y]) => at(x, y)),
  nodeIds: points.map(String),
  driving: 'both',
  cycling: 'both',
  cycleway: 'none',
  roundabout: false,
  slipRoad: false,
  ...more,
});

/** From [origin, destination, trips, cyclists, drivers] rows. */
export function tripTable(rows) {
  const column = (i) => (rows[0][i] === undefined ? undefined : Float64Array.from(rows, (row) => row[i]));
  return {
    origin: rows.map((row) => row[0]),
    destination: rows.map((row) => row[1]),
    trips: column(2),
    cyclists: column(3),
    drivers: column(4),
  };
}

export const town = (ways, rows, zones) => ({ map: splitIntoStreets(ways), trips: tripTable(rows), zones });

/** 3 km square, with a street every 250 m and a main road every kilometre. */
export function gridWays() {
  const steps = Array.from({ length: 13 }, (_, i) => i / 4);
  const classAt = (offset) => ({ roadClass: Number.isInteger(offset) ? 'secondary' : 'residential' });
  return steps.flatMap((offset) => [
    way(
      `Street ${offset}`,
      steps.map((x) => [x, offset]),
      classAt(offset),
    ),
    way(
      `Avenue ${offset}`,
      steps.map((y) => [offset, y]),
      classAt(offset),
    ),
  ]);
}

export const squareZone = (id, x, y, side = 1.5) => ({
  id,
  name: `Zone ${id}`,
  centre: at(x + side / 2, y + side / 2),
  rings: [
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([dx, dy]) => at(x - 0.1 + dx * side, y - 0.1 + dy * side)),
  ],
});

export const quarters = (ids = ['1', '2', '3', '4']) =>
  ids.map((id, i) => squareZone(id, 1.5 * (i % 2), 1.5 * Math.floor(i / 2)));

/** 6,030 trips, 330 cyclists and 3,020 drivers. One pair has no cyclist, and one no driver. */
export const quarterTrips = ([a, b, c, d] = ['1', '2', '3', '4']) => [
  [a, d, 3000, 200, 1500],
  [b, c, 2000, 100, 900],
  [d, a, 1000, 25, 600],
  [c, a, 20, 0, 20],
  [a, b, 10, 5, 0],
];

export const gridTown = () => town(gridWays(), quarterTrips(), quarters());

export const streetsNamed = (model, ...names) =>
  [...model.streets.keys()].filter((s) => names.includes(model.streets[s].name));

export const tracksAlong = (model, ...names) => tracksOn(streetsNamed(model, ...names));
