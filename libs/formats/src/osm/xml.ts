import { quote, type Findings, type Text } from '@modeshare/files';
import { walkXml } from '@modeshare/geo';
import { refuseOverpassError } from '../incomplete.js';
import { OsmExtract, type OsmWay, type PlaceFilter, type Tags } from './extract.js';

const numberOf = (text: string | undefined): number => (text ? Number(text) : NaN);

export async function readOsmXml(text: Text, findings: Findings, isPlace?: PlaceFilter): Promise<OsmExtract> {
  const extract = new OsmExtract(isPlace);
  let way: OsmWay | undefined;
  let node: { id: number; tags: Tags } | undefined;
  await walkXml(text, 'OSM XML', findings, {
    open(name, { id, ref, lon, lat, k = '', v = '', action, visible }) {
      // Editors keep what the user has deleted in the file, marked so.
      if (action === 'delete' || visible === 'false') return;
      if (name === 'way') way = { id: id ?? '', tags: new Map(), nodes: [] };
      else if (name === 'node' && isPlace) node = { id: numberOf(id), tags: new Map() };
      else if (name === 'tag') (way ?? node)?.tags.set(k, v);
      else if (name === 'nd') way?.nodes.push(numberOf(ref));
      // Overpass and osmium can put coordinates on a way's references in place of separate nodes.
      if (name === 'node' || name === 'nd') extract.addNode(numberOf(id ?? ref), numberOf(lon), numberOf(lat));
    },
    close(name, content) {
      if (name === 'remark') refuseOverpassError(content, findings);
      else if (name === 'error') {
        throw findings.refusal(`the download is incomplete: the server says ${quote(content)}.\nDownload it again.`);
      } else if (name === 'node' && node) {
        extract.tagNode(node.id, node.tags);
        node = undefined;
      } else if (name === 'way' && way) {
        extract.addWay(way);
        way = undefined;
      }
    },
  });
  return extract;
}
