// After OGC KML 2.2. This build of GDAL has only the KML driver that leaves out ExtendedData.
import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type Text } from '@modeshare/files';
import { headerKey, recordTable } from '@modeshare/tables';
import type { LayerWish } from './layer-choice.js';
import { shapesOf, type Layer } from './shape.js';
import { walkXml } from './xml.js';

interface Placemark {
  /** From the outermost. */
  folders: string[];
  name?: string;
  data: Map<string, string>;
  geometries: { type: string; coordinates: unknown[] }[];
}

const GEOJSON_TYPES = new Map([
  ['Point', 'MultiPoint'],
  ['LineString', 'LineString'],
  ['Track', 'LineString'],
  ['Polygon', 'Polygon'],
]);

/** ArcGIS writes the attributes as the rows of a table in the description. */
const DESCRIBED = /<td>([^<]*)<\/td>\s*<td>([^<]*)<\/td>/gi;

const localName = (name = ''): string => name.slice(name.indexOf(':') + 1);

/** Spaces part the positions, but some programs put one after each comma too. */
function positionsOf(text: string): string[][] {
  const positions = text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').match(/\S+/g) ?? [];
  return positions.map((position) => position.split(','));
}

/** `links` are the files that its network links name. */
async function contentsOf(text: Text, findings: Findings): Promise<{ placemarks: Placemark[]; links: string[] }> {
  const placemarks: Placemark[] = [];
  const links: string[] = [];
  const folders: string[] = [];
  let placemark: Placemark | undefined;
  let field = '';
  await walkXml(text, 'KML', findings, {
    open(tag, attributes) {
      const name = localName(tag);
      const type = GEOJSON_TYPES.get(name);
      if (name === 'Folder' || name === 'Document') folders.push('');
      else if (name === 'Placemark') placemark = { folders: folders.filter(Boolean), data: new Map(), geometries: [] };
      else if (name === 'Data' || name === 'SimpleData') field = attributes.name ?? '';
      else if (type) placemark?.geometries.push({ type, coordinates: [] });
    },
    close(tag, content, parents) {
      const [name, parent] = [localName(tag), localName(parents.at(-1))];
      if (name === 'Folder' || name === 'Document') folders.pop();
      else if (name === 'name' && (parent === 'Folder' || parent === 'Document')) folders[folders.length - 1] = content;
      else if (name === 'href' && localName(parents.at(-2)) === 'NetworkLink') links.push(content);
      if (!placemark) return;
      const geometry = placemark.geometries.at(-1);
      if (name === 'name' && parent === 'Placemark') placemark.name = content;
      else if (name === 'SimpleData' || (name === 'value' && parent === 'Data')) placemark.data.set(field, content);
      else if (name === 'description') {
        for (const [, key, value] of content.matchAll(DESCRIBED))
          placemark.data.set(key, value.replace('&lt;Null&gt;', ''));
      } else if (name === 'coord') geometry?.coordinates.push(content.split(/\s+/));
      else if (name === 'coordinates' && geometry?.type === 'Polygon' && parent === 'LinearRing') {
        const isHole = localName(parents.at(-2)) === 'innerBoundaryIs';
        geometry.coordinates[isHole ? 'push' : 'unshift'](positionsOf(content));
      } else if (name === 'coordinates' && geometry && GEOJSON_TYPES.has(parent))
        geometry.coordinates = positionsOf(content);
      else if (name === 'Placemark') {
        placemarks.push(placemark);
        placemark = undefined;
      }
    },
  });
  return { placemarks, links };
}

/** QGIS writes each layer of a KMZ as a file of its own, which the first links to. No link is followed out of the archive. */
async function placemarksIn(text: Text, others: Map<string, () => Text>, findings: Findings): Promise<Placemark[]> {
  const { placemarks, links } = await contentsOf(text, findings);
  const all = [placemarks];
  for (const link of links) {
    const linked = others.get(link);
    others.delete(link);
    if (linked) all.push(await placemarksIn(linked(), others, findings));
    else
      findings.warn('kml-link', `it links to ${quote(link)}, which was not read. Save a copy with the places in it.`);
  }
  return all.flat();
}

/** Those in the folder that the user names, else all. Folders may be a map's layers, or only keep its streets tidy. */
function chooseFolder(all: Placemark[], { name, isOwnName }: LayerWish, findings: Findings): Placemark[] {
  const named = all.filter(({ folders }) => name && folders.some((folder) => headerKey(folder) === headerKey(name)));
  if (named.length > 0) return named;
  const folders = [...new Set(all.map(({ folders }) => quote(folders.at(-1) ?? '')))];
  const listed = someOf(folders, 12);
  if (name && isOwnName && folders.length > 1) {
    throw findings.refusal(`there is no folder ${quote(name)}; it has ${listed}.\nName one of those.`);
  }
  if (name && isOwnName) findings.warn('layer', `there is no folder ${quote(name)}, so all of it was read.`);
  if (folders.length > 1) {
    findings.warn(
      'layer',
      `all of its folders were read: ${listed}. To read one, put its name after the file's, as in map.kmz:NAME.`,
    );
  }
  return all;
}

/** A feature for each placemark. `others` are the files of its KMZ, by name. */
export async function kmlLayer(
  text: Text,
  others: Map<string, () => Text>,
  wish: LayerWish,
  findings: Findings,
): Promise<Layer> {
  const placemarks = chooseFolder(await placemarksIn(text, others, findings), wish, findings);
  // A second column of the name would leave it open which is meant.
  const records = placemarks.map(({ name, data }) => ({
    ...(name && ![...data.keys()].some((key) => headerKey(key) === 'name') && { name }),
    ...Object.fromEntries(data),
  }));
  const geometries = placemarks.map(({ geometries }) => ({ type: 'GeometryCollection', geometries }));
  return { shapes: shapesOf(geometries, findings), table: recordTable(records, 'feature') };
}
