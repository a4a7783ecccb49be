import { count } from '@modeshare/diagnostics';
import { isRecord, quote, type Findings } from '@modeshare/files';

const GET_ALL =
  "Use the portal's export of the whole layer, or fetch it with a program that follows pages, such as QGIS or ogr2ogr.";

/** Overpass answers with what it has so far, and a remark. Its other remarks are harmless. */
export function refuseOverpassError(remark: string, findings: Findings): void {
  if (!/runtime error/i.test(remark)) return;
  throw findings.refusal(
    `the download is incomplete: Overpass says ${quote(remark)}.\n` +
      'Download it again with a larger timeout or maxsize, or take an extract in PBF.',
  );
}

/** ArcGIS, WFS, OGC API Features and STAC servers give one page of a layer, and say that there is more. */
export function refuseIncomplete(document: unknown, findings: Findings): void {
  if (!isRecord(document)) return;
  const { features, properties, context, links, remark } = document;
  refuseOverpassError(String(remark), findings);
  if (!Array.isArray(features)) return;
  const said = { ...(isRecord(properties) && properties), ...(isRecord(context) && context), ...document };
  const totals = [said.numberMatched, said.totalFeatures, said.matched].map((total) => parseInt(String(total)));
  const total = totals.find(Number.isFinite);
  const refusal = (problem: string): Error => findings.refusal(`the download is incomplete: ${problem}.\n${GET_ALL}`);
  if (total !== undefined && features.length < total)
    throw refusal(`it has ${count(features.length)} of ${count(total)} features`);
  // Some servers link to a next page even from the last, which a total shows.
  const hasNext =
    total === undefined && Array.isArray(links) && links.some((link) => isRecord(link) && link.rel === 'next');
  if (String(said.exceededTransferLimit) === 'true' || hasNext) {
    throw refusal(`the server stopped after ${count(features.length)} features`);
  }
}
