import { chunksOf, LIMITS, type Findings, type Text } from '@modeshare/files';
import { OsmExtract, type OsmWay, type PlaceFilter, type Tags } from './extract.js';

const numberOf = (text: string | undefined): number => (text ? Number(text) : NaN);

/** Streams the XML. Entities that the file defines for itself are never expanded. */
export async function readOsmXml(text: Text, findings: Findings, isPlace?: PlaceFilter): Promise<OsmExtract> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const extract = new OsmExtract(isPlace);
  let way: OsmWay | undefined;
  let node: { id: number; tags: Tags } | undefined;
  let depth = 0;

  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) {
      throw findings.refusal(`its XML is nested over ${LIMITS.nesting} deep.\nCheck that it is the right file.`);
    }
    const { id, ref, lon, lat, k, v, action, visible } = attributes;
    // Editors keep what the user has deleted in the file, marked so.
    if (action === 'delete' || visible === 'false') return;
    if (name === 'way') way = { id: id ?? '', tags: new Map(), nodes: [] };
    else if (name === 'node' && isPlace) node = { id: numberOf(id), tags: new Map() };
    else if (name === 'tag') (way ?? node)?.tags.set(k, v ?? '');
    else if (name === 'nd') way?.nodes.push(numberOf(ref));
    // Overpass can put coordinates on a way's references in place of separate nodes.
    if (name === 'node' || name === 'nd') extract.addNode(numberOf(id ?? ref), numberOf(lon), numberOf(lat));
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    if (name === 'node' && node) {
      extract.tagNode(node.id, node.tags);
      node = undefined;
    }
    if (name !== 'way' || !way) return;
    extract.addWay(way);
    way = undefined;
  });

  return findings.parsing('OSM XML', () => {
    let started = false;
    for (const chunk of chunksOf(text)) {
      parser.write(started ? chunk : chunk.trimStart());
      started = true;
    }
    parser.close();
    return extract;
  });
}
