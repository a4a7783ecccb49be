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

/** What one answer of a server holds, and what it says of the rest of its layer. */
export interface Page {
  features: number;
  total?: number;
  hasNext: boolean;
}

/** ArcGIS, WFS, OGC API Features and STAC servers give one page of a layer, and say that there is more. */
export function pageOf(document: unknown): Page | undefined {
  if (!isRecord(document)) return undefined;
  const { features, properties, context, links } = document;
  if (!Array.isArray(features)) return undefined;
  const said = { ...(isRecord(properties) && properties), ...(isRecord(context) && context), ...document };
  const totals = [said.numberMatched, said.totalFeatures, said.matched].map((total) => parseInt(String(total)));
  const total = totals.find(Number.isFinite);
  // Some servers link to a next page even from the last, which a total shows.
  const linksOn =
    total === undefined && Array.isArray(links) && links.some((link) => isRecord(link) && link.rel === 'next');
  return { features: features.length, total, hasNext: linksOn || String(said.exceededTransferLimit) === 'true' };
}

/** The pages of one layer, in order, are whole where they reach its total and the last has none after it. */
export function refuseIncomplete(parts: (Page | undefined)[], findings: Findings): void {
  const pages = parts.filter((page) => page !== undefined);
  const refusal = (problem: string): Error => findings.refusal(`the download is incomplete: ${problem}.\n${GET_ALL}`);
  const featuresOf = (some: Page[]): number => some.reduce((sum, { features }) => sum + features, 0);
  for (const { total } of pages) {
    const features = featuresOf(pages.filter((page) => page.total === total));
    if (total !== undefined && features < total) throw refusal(`it has ${count(features)} of ${count(total)} features`);
  }
  if (pages.at(-1)?.hasNext) throw refusal(`the server stopped after ${count(featuresOf(pages))} features`);
}
