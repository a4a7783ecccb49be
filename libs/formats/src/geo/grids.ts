/** A coordinate system as a PROJ string, with the parameters that the EPSG registry gives it. */
interface Grid {
  code: number;
  definition: string;
  /** Its name in an ESRI .prj, where the datum needs a shift that such a file leaves out. */
  esriName?: RegExp;
}

const OSGB36 = '+ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489';
const US_FEET = '+ellps=GRS80 +units=us-ft';

const GRIDS: Grid[] = [
  {
    code: 27700,
    definition: `+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 ${OSGB36}`,
    esriName: /British.National.Grid/i,
  },
  { code: 4277, definition: `+proj=longlat ${OSGB36}` },
  {
    code: 3857,
    definition: '+proj=merc +a=6378137 +b=6378137 +nadgrids=@null',
    esriName: /Web.Mercator|Pseudo.Mercator/i,
  },
  { code: 2157, definition: '+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=0.99982 +x_0=600000 +y_0=750000 +ellps=GRS80' },
  {
    code: 2154,
    definition: '+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80',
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
  { code: 3035, definition: '+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80' },
  { code: 3763, definition: '+proj=tmerc +lat_0=39.6682583333333 +lon_0=-8.13310833333333 +k=1 +ellps=GRS80' },
  { code: 3006, definition: '+proj=utm +zone=33 +ellps=GRS80' },
  { code: 3067, definition: '+proj=utm +zone=35 +ellps=GRS80' },
  { code: 2193, definition: '+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 +ellps=GRS80' },
  {
    code: 3435,
    definition: `+proj=tmerc +lat_0=36.6666666666667 +lon_0=-88.3333333333333 +k=0.999975 +x_0=300000 ${US_FEET}`,
  },
  {
    code: 2263,
    definition:
      '+proj=lcc +lat_0=40.1666666666667 +lon_0=-74 +lat_1=41.0333333333333 +lat_2=40.6666666666667 ' +
      `+x_0=300000 ${US_FEET}`,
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

function definitionOfCode(code: number): string | undefined {
  if (DEGREE_CODES.includes(code)) return WGS84;
  const utm = UTM_SERIES.find(({ base, first, last }) => code >= base + first && code <= base + last);
  if (utm) return `+proj=utm +zone=${code - utm.base} ${utm.rest}`;
  return GRIDS.find((grid) => grid.code === (code === 900913 || code === 102100 ? 3857 : code))?.definition;
}

/** What proj4 needs for an EPSG code or URN, a PROJ string or WKT, with a short name for it. */
export function resolveCrs(crs: string): { name: string; definition?: string } {
  if (crs.startsWith('+')) return { name: crs, definition: crs };
  const wktName = /^\w+\s*\[\s*"([^"]*)"/.exec(crs)?.[1];
  if (wktName !== undefined) {
    if (/^GEOG/i.test(crs) && /WGS.?(19)?84/i.test(wktName)) return { name: 'WGS 84', definition: WGS84 };
    return { name: wktName, definition: GRIDS.find(({ esriName }) => esriName?.test(wktName))?.definition ?? crs };
  }
  if (/(CRS:?84|WGS ?84)$/i.test(crs)) return { name: 'WGS 84', definition: WGS84 };
  const code = /(?:^|[:/ ])(\d+)$/.exec(crs)?.[1];
  return code ? { name: `EPSG:${code}`, definition: definitionOfCode(+code) } : { name: crs };
}
