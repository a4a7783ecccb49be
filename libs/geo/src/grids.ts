import { attempt, isRecord } from '@modeshare/files';

/** A coordinate system as a PROJ string, with the parameters that the EPSG registry gives it. */
interface Grid {
  code: number;
  definition: string;
  /** Its name in an ESRI .prj, where the datum needs a shift that such a file leaves out. */
  esriName?: RegExp;
}

const OSGB36 = '+ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489';

const GRIDS: Grid[] = [
  {
    code: 27700,
    definition: `+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 ${OSGB36}`,
    esriName: /British.National.Grid/i,
  },
  {
    code: 3857,
    definition: '+proj=merc +a=6378137 +b=6378137 +nadgrids=@null',
    esriName: /Web.Mercator|Pseudo.Mercator/i,
  },
  {
    code: 28992,
    definition:
      '+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 ' +
      '+ellps=bessel +towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725',
    esriName: /RD.New/i,
  },
  {
    code: 2056,
    definition:
      '+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +x_0=2600000 +y_0=1200000 ' +
      '+ellps=bessel +towgs84=674.374,15.056,405.346',
    esriName: /LV95/i,
  },
];

/** Runs of codes that end in their UTM zone: WGS 84, ETRS89, NAD83, GDA94 and GDA2020. */
const UTM_SERIES = [
  { base: 32600, first: 1, last: 60, rest: '+datum=WGS84' },
  { base: 32700, first: 1, last: 60, rest: '+south +datum=WGS84' },
  { base: 25800, first: 28, last: 38, rest: '+ellps=GRS80' },
  { base: 26900, first: 1, last: 23, rest: '+ellps=GRS80' },
  { base: 28300, first: 48, last: 58, rest: '+south +ellps=GRS80' },
  { base: 7800, first: 46, last: 59, rest: '+south +ellps=GRS80' },
];

/** Degrees on datums that lie within two metres of WGS 84. */
const DEGREE_CODES = [4326, 4979, 4258, 4269, 4283, 7844, 4167, 4171, 4674];

export const WGS84 = '+proj=longlat +datum=WGS84';

/** Datums by their names in WKT, with the code of their degrees. A .prj leaves out their shift, of up to 300 m. */
const DATUMS: [name: RegExp, code: number][] = [
  [/OSGB|Great.Britain/i, 4277],
  [/Hauptdreiecksnetz|DHDN/i, 4314],
  [/Belge.1972/i, 4313],
  [/European(.Datum)?.1950/i, 4230],
  [/Monte.Mario/i, 4265],
  [/GGRS.1987|Greek.Geodetic/i, 4121],
  [/Hungarian(.Datum)?.1972/i, 4237],
  [/^(D_)?Lisbon(.1937)?$/i, 4207],
  [/Datum.73/i, 4274],
  [/^(D_)?Israel(.1993)?$/i, 4141],
  [/Hong.Kong.1980/i, 4611],
  [/^D_NTF|Triangulation.Francaise/i, 4275],
  [/^(D_)?Tokyo$/i, 4301],
];

let registry: Map<string, string> | undefined;

async function definitionOfCode(code: number): Promise<string | undefined> {
  if (DEGREE_CODES.includes(code)) return WGS84;
  const utm = UTM_SERIES.find(({ base, first, last }) => code >= base + first && code <= base + last);
  if (utm) return `+proj=utm +zone=${code - utm.base} ${utm.rest}`;
  const grid = GRIDS.find((one) => one.code === (code === 900913 || code === 102100 ? 3857 : code));
  if (grid) return grid.definition;
  registry ??= new Map((await import('proj4js-definitions')).default);
  return registry.get(`EPSG:${code}`);
}

/** WKT by its EPSG code where it ends in one, or else with its datum's shift put in. */
async function definitionOfWkt(wkt: string, name: string): Promise<string> {
  const code = /(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]$/.exec(wkt)?.[1];
  const known =
    GRIDS.find(({ esriName }) => esriName?.test(name))?.definition ?? (code && (await definitionOfCode(+code)));
  if (known) return known;
  const [datum, datumName = '', spheroid] = /DATUM\["([^"]*)",\s*(SPHEROID\[[^[\]]*\])\s*\]/.exec(wkt) ?? [];
  const degrees = DATUMS.find(([pattern]) => pattern.test(datumName))?.[1];
  const shift = degrees && /towgs84=(\S+)/.exec((await definitionOfCode(degrees)) ?? '')?.[1];
  // Under its own name, proj4 may put a shift of its own in the place of this one.
  return datum && shift ? wkt.replace(datum, `DATUM["shifted",${spheroid},TOWGS84[${shift}]]`) : wkt;
}

/** A system's short name, and what proj4 needs for it, where that is known. */
interface Crs {
  name: string;
  definition?: string;
}

/** Only by its code, or as WGS 84's degrees: from a description, proj4 misplaces some systems by kilometres. */
async function resolveProjJson(whole: unknown): Promise<Crs> {
  // A compound system's second part is of heights.
  const system: unknown = isRecord(whole) && Array.isArray(whole.components) ? whole.components[0] : whole;
  if (!isRecord(system)) return { name: 'PROJJSON' };
  const id: unknown = Array.isArray(system.ids) ? system.ids[0] : system.id;
  if (isRecord(id)) return resolveCrs(`${id.authority}:${id.code}`);
  const datum = system.datum ?? system.datum_ensemble;
  if (system.type === 'GeographicCRS' && isRecord(datum) && /^World Geodetic System 1984/.test(String(datum.name)))
    return { name: 'WGS 84', definition: WGS84 };
  return { name: typeof system.name === 'string' ? system.name : 'PROJJSON' };
}

/** From an EPSG code or URN, a PROJ string, WKT or PROJJSON. */
export async function resolveCrs(crs: string): Promise<Crs> {
  if (crs.startsWith('+')) return { name: crs, definition: crs };
  if (crs.startsWith('{')) return resolveProjJson(attempt(() => JSON.parse(crs)));
  const wktName = /^\w+\s*\[\s*"([^"]*)"/.exec(crs)?.[1];
  if (wktName !== undefined) {
    if (/^GEOG/i.test(crs) && /WGS.?(19)?84/i.test(wktName)) return { name: 'WGS 84', definition: WGS84 };
    return { name: wktName, definition: await definitionOfWkt(crs, wktName) };
  }
  if (/(CRS:?84|WGS ?84)$/i.test(crs)) return { name: 'WGS 84', definition: WGS84 };
  const code = /(?:^|[:/ ])(\d+)$/.exec(crs)?.[1];
  return code ? { name: `EPSG:${code}`, definition: await definitionOfCode(+code) } : { name: crs };
}
