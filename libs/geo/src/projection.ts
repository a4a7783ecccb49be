import { InputError } from '@modeshare/diagnostics';
import { isRecord, quote, type Findings } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import type { Columns } from '@modeshare/tables';
import { resolveCrs, WGS84 } from './grids.js';
import { asFeature, type Layer, type Shape } from './shape.js';

type Project = (point: LonLat) => number[];

const GIVE_CRS = 'Give its coordinate system with --crs, as an EPSG code such as EPSG:27700 or as a PROJ string.';

const unchanged: Project = (point) => point;
const isDegrees = ([lon, lat]: number[]): boolean => Math.abs(lon) <= 180 && Math.abs(lat) <= 90;

/** To OpenStreetMap's precision, about a centimetre, so that lines from any format meet exactly. */
export const roundDegrees = (degrees: number): number => Math.round(degrees * 1e7) / 1e7 + 0;

/** Datums on WGS 84's ellipsoid or GRS 80 are nearly all within metres of it. Older ones need a shift. */
function lacksShift(system: unknown): boolean {
  const datum = isRecord(system) && isRecord(system.datum) ? system.datum : {};
  return typeof datum.a === 'number' && Math.abs(datum.a - 6_378_137) > 1 && datum.datum_params === undefined;
}

async function projectorFor(crs: string, findings: Findings): Promise<Project | undefined> {
  const { name, definition } = await resolveCrs(crs);
  if (definition === undefined) return undefined;
  if (definition === WGS84) return unchanged;
  const { default: proj4 } = await import('proj4');
  try {
    const system = new proj4.Proj(definition);
    const converter = proj4(system, WGS84);
    if (lacksShift(system)) {
      findings.warn(
        'datum-shift',
        `the shift from the datum of ${quote(name)} to WGS 84 is not known, so places may be up to a few hundred metres off. Export it in WGS 84.`,
      );
    }
    return (point) => {
      try {
        return converter.forward(point);
      } catch {
        return [NaN, NaN];
      }
    };
  } catch {
    return undefined;
  }
}

/** What the file declares, else degrees where the coordinates can be that, else what the user gives. */
async function chooseProjection(
  points: LonLat[],
  declared: string | undefined,
  given: string | undefined,
  findings: Findings,
): Promise<Project> {
  const inDegrees = points.filter(isDegrees).length * 2 >= points.length;
  const own = declared ? await projectorFor(declared, findings) : unchanged;
  const ownName = declared ? (await resolveCrs(declared)).name : 'WGS 84';
  if (own && (own !== unchanged || inDegrees)) {
    findings.facts.set('projection', ownName);
    if (given && (await resolveCrs(given)).name !== ownName) {
      findings.note('crs-not-used', `--crs was not applied to this file, which is in ${ownName}.`);
    }
    return own;
  }
  if (given) {
    const project = await projectorFor(given, findings);
    if (!project) throw new InputError(`--crs ${quote(given)} is not known. Give its PROJ string ("+proj=…") instead.`);
    findings.facts.set('projection', (await resolveCrs(given)).name);
    return project;
  }
  if (!own) {
    throw findings.refusal(
      `its coordinate system, ${quote(ownName)}, is not known.\nGive its EPSG code or PROJ string with --crs, or export it in WGS 84.`,
    );
  }
  const [x, y] = points.find((point) => !isDegrees(point)) ?? points[0];
  const remedy = isDegrees([y, x]) ? `If latitude comes first, swap the two. Otherwise: ${GIVE_CRS}` : GIVE_CRS;
  throw findings.refusal(`coordinates such as ${x}, ${y} are not longitude and latitude.\n${remedy}`);
}

/** Brings a layer to WGS 84, in place. */
export async function projectLayer(layer: Layer, given: string | undefined, findings: Findings): Promise<void> {
  for (const { file, layer: part } of layer.parts ?? [{ file: findings.file, layer }]) {
    await toWgs84(part.shapes, part.crs, given, findings.about(file));
  }
}

/** Brings a shape for each row to WGS 84, in place. Each file has one system: the first that its rows declare. */
export async function projectRows(
  shapes: Shape[],
  data: Pick<Columns<string>, 'parts' | 'place'>,
  given: string | undefined,
  findings: Findings,
  declared: (string | undefined)[] = [],
): Promise<void> {
  for (const { file, start, end } of data.parts) {
    const crs = declared.slice(start, end).find(Boolean);
    await toWgs84(shapes.slice(start, end), crs, given, findings.about(file), (row) => data.place(start + row));
  }
}

/** `locate` says where a shape is in the file. */
async function toWgs84(
  shapes: Shape[],
  declared: string | undefined,
  given: string | undefined,
  findings: Findings,
  locate = asFeature,
): Promise<void> {
  const firstPoints = shapes.flatMap(({ parts }) => (parts.length > 0 ? [parts[0][0]] : []));
  const project = await chooseProjection(firstPoints, declared, given?.trim(), findings);
  shapes.forEach(({ parts }, index) => {
    for (const part of parts) {
      for (const point of part) {
        const projected = project(point);
        if (!isDegrees(projected)) {
          const problem = `${point.join(', ')} is not a place on Earth`;
          const remedy = 'Correct the coordinates, or the coordinate system (--crs).';
          return findings.fault({ kind: 'coordinates', ...locate(index), problem, remedy });
        }
        [point[0], point[1]] = [roundDegrees(projected[0]), roundDegrees(projected[1])];
      }
    }
  });
}
