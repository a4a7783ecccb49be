import { InputError } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import type { Columns } from '@modeshare/tables';
import { crsOf, toDegrees, WGS_84, type Coordinates, type Crs, type Transformed } from './crs.js';
import { asFeature, type Layer, type Shape } from './shape.js';

const GIVE_CRS = 'Give its coordinate system with --crs, as an EPSG code such as EPSG:27700 or as a PROJ string.';

export const isDegrees = (lon: number, lat: number): boolean => Math.abs(lon) <= 180 && Math.abs(lat) <= 90;

/** To OpenStreetMap's precision, about a centimetre, so that lines from any format meet exactly. */
export const roundDegrees = (degrees: number): number => Math.round(degrees * 1e7) / 1e7 + 0;

/** To WGS 84 from what the file declares, else from degrees where the coordinates can be that, else from what the user gives. */
export async function project(
  coordinates: Coordinates,
  declared: Crs | undefined,
  { crs: option, used }: ReadOptions,
  findings: Findings,
): Promise<Transformed> {
  const applied = ({ name }: Crs, transformed: Transformed): Transformed => {
    findings.facts.set('projection', name);
    if (transformed.isBallpark) {
      findings.warn(
        'datum-shift',
        `the shift from the datum of ${quote(name)} to WGS 84 is not known, so places may be up to a few hundred metres off. Export it in WGS 84.`,
      );
    }
    return transformed;
  };
  const [x, y] = coordinates;
  const [own, given] = [declared ?? WGS_84, option?.trim() ? crsOf(option.trim()) : undefined];
  const inDegrees = x.reduce((all, _, k) => all + Number(isDegrees(x[k], y[k])), 0) * 2 >= x.length;
  const fromOwn = await toDegrees(own, coordinates);
  if (fromOwn && (inDegrees || !fromOwn.isGeographic)) {
    if (given && given.name !== own.name) {
      findings.note('crs-not-used', `--crs was not applied to this file, which is in ${own.name}.`);
    } else used?.add('crs');
    return applied(own, fromOwn);
  }
  if (given) {
    used?.add('crs');
    const fromGiven = await toDegrees(given, coordinates);
    if (fromGiven) return applied(given, fromGiven);
    throw new InputError(`--crs ${quote(option)} is not known. Give its PROJ string ("+proj=…") instead.`);
  }
  if (!fromOwn) {
    throw findings.refusal(
      `its coordinate system, ${quote(own.name)}, is not known.\nGive its EPSG code or PROJ string with --crs, or export it in WGS 84.`,
    );
  }
  const k = x.findIndex((_, k) => !isDegrees(x[k], y[k]));
  const remedy = isDegrees(y[k], x[k]) ? `If latitude comes first, swap the two. Otherwise: ${GIVE_CRS}` : GIVE_CRS;
  throw findings.refusal(`coordinates such as ${x[k]}, ${y[k]} are not longitude and latitude.\n${remedy}`);
}

/** Brings a layer to WGS 84, in place. */
export async function projectLayer(layer: Layer, options: ReadOptions, findings: Findings): Promise<void> {
  for (const { file, layer: part } of layer.parts ?? [{ file: findings.file, layer }]) {
    await toWgs84(part.shapes, part.crs, options, findings.about(file));
  }
}

/** Brings a shape for each row to WGS 84, in place. Each file has one system. */
export async function projectRows(
  shapes: Shape[],
  data: Pick<Columns<string>, 'parts' | 'place'>,
  options: ReadOptions,
  findings: Findings,
  declared: (string | undefined)[] = [],
): Promise<void> {
  for (const { file, start, end } of data.parts) {
    const crs = sharedCrs(declared.slice(start, end), findings.about(file));
    await toWgs84(shapes.slice(start, end), crs, options, findings.about(file), (row) => data.place(start + row));
  }
}

/** The system that a file's rows declare, if any does. */
export function sharedCrs(declared: (string | undefined)[], findings: Findings): Crs | undefined {
  const [first, ...others] = [...new Set(declared)].flatMap((text) => (text ? crsOf(text) : []));
  const other = others.find(({ name }) => name !== first.name);
  if (!other) return first;
  throw findings.refusal(
    `some of its rows are in ${first.name}, and some in ${other.name}.\nExport them all in one coordinate system.`,
  );
}

/** `locate` says where a shape is in the file. */
async function toWgs84(
  shapes: Shape[],
  declared: Crs | undefined,
  options: ReadOptions,
  findings: Findings,
  locate = asFeature,
): Promise<void> {
  const eachPoint = (visit: (point: LonLat, k: number, shape: number) => void): number => {
    let k = 0;
    shapes.forEach(({ parts }, shape) => {
      for (const part of parts) for (const point of part) visit(point, k++, shape);
    });
    return k;
  };
  const points = eachPoint(() => {});
  const [x, y] = [new Float64Array(points), new Float64Array(points)];
  eachPoint((point, k) => ([x[k], y[k]] = point));
  const [lon, lat] = (await project([x, y], declared, options, findings)).coordinates;
  let faulty = -1;
  eachPoint((point, k, shape) => {
    if (isDegrees(lon[k], lat[k])) [point[0], point[1]] = [roundDegrees(lon[k]), roundDegrees(lat[k])];
    else if (shape !== faulty) {
      faulty = shape;
      const problem = `${point.join(', ')} is not a place on Earth`;
      const remedy = 'Correct the coordinates, or the coordinate system (--crs).';
      findings.fault({ kind: 'coordinates', ...locate(shape), problem, remedy });
    }
  });
}
