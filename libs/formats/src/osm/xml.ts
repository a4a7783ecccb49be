import { quote, type Findings, type Text } from '@modeshare/files';
import { walkXml } from '@modeshare/geo';
import { refuseOverpassError } from '../incomplete.js';
import { isRestriction, type Member, type OsmExtract, type OsmWay, type Tags } from './extract.js';

const numberOf = (text: string | undefined): number => (text ? Number(text) : NaN);

export async function readOsmXml(text: Text, findings: Findings, extract: OsmExtract): Promise<void> {
  let way: OsmWay | undefined;
  let node: { id: number; tags: [key: string, value: string][] } | undefined;
  let relation: { tags: Tags; members: Member[] } | undefined;
  await walkXml(text, 'OSM XML', findings, {
    open(name, { id, ref, lon, lat, k = '', v = '', type = '', role = '', action, visible }) {
      // Editors keep what the user has deleted in the file, marked so.
      if (action === 'delete' || visible === 'false') return;
      if (name === 'way') way = { id: id ?? '', tags: new Map(), nodes: [] };
      else if (name === 'node') node = { id: numberOf(id), tags: [] };
      else if (name === 'relation' && !extract.isPlace) relation = { tags: new Map(), members: [] };
      else if (name === 'member') relation?.members.push({ type, ref: ref ?? '', role });
      else if (name === 'tag' && node) node.tags.push([k, v]);
      else if (name === 'tag') (way ?? relation)?.tags.set(k, v);
      else if (name === 'nd') way?.nodes.push(numberOf(ref));
      // Overpass and osmium can put coordinates on a way's references in place of separate nodes.
      if (name === 'node' || name === 'nd') extract.addNode(numberOf(id ?? ref), numberOf(lon), numberOf(lat));
    },
    close(name, content) {
      if (name === 'remark') refuseOverpassError(content, findings);
      else if (name === 'error') {
        throw findings.refusal(`the download is incomplete: the server says ${quote(content)}.\nDownload it again.`);
      } else if (name === 'node' && node) {
        if (node.tags.some(([k, v]) => extract.wants(k) || extract.wants(v)))
          extract.tagNode(node.id, new Map(node.tags));
        node = undefined;
      } else if (name === 'way' && way) {
        const { id, nodes, tags } = way;
        extract.addWay(id, nodes, () => tags);
        way = undefined;
      } else if (name === 'relation' && relation) {
        if (isRestriction(relation.tags.get('type') ?? '')) extract.restrictions.push(relation);
        relation = undefined;
      }
    },
  });
}
