// A report as its page holds it. The gateway and the browser each bring their own DEFLATE, so this library needs none.
import type { PlanReport } from './plan.js';
import type { Report } from './report.js';

/** The parts of a plan's report that grow with its city's streets. */
type Bulk = Pick<PlanReport, 'streets' | 'desireLines' | 'validation'>;

/** `packed` is the JSON of the bulk, as raw DEFLATE in base64, with each street's line in steps. */
interface PackedPlan extends Omit<PlanReport, keyof Bulk> {
  packed: string;
}

/** The pages of the first release, and those of other studies, have nothing packed. */
export interface EmbeddedReport extends Omit<Report, 'body'> {
  body: Report['body'] | PackedPlan;
}

/** A step is about a metre, which is what a report's lines are rounded to. */
const STEPS_A_DEGREE = 1e5;

export function packReport(report: Report, deflate: (json: string) => string): EmbeddedReport {
  if (report.body.kind !== 'plan') return report;
  const { streets, desireLines, validation, ...plain } = report.body;
  const bulk: Bulk = { streets: { ...streets, line: inSteps(streets.line) }, desireLines, validation };
  return { ...report, body: { ...plain, packed: deflate(JSON.stringify(bulk)) } };
}

export function unpackReport({ body, ...report }: EmbeddedReport, inflate: (base64: string) => string): Report {
  if (!('packed' in body)) return { ...report, body };
  const { packed, ...plain } = body;
  const { streets, ...others }: Bulk = JSON.parse(inflate(packed));
  return { ...report, body: { ...plain, ...others, streets: { ...streets, line: inDegrees(streets.line) } } };
}

/** Each point as whole steps from the last, across lines too. Such small numbers deflate to half of what degrees do. */
function inSteps(lines: number[][]): number[][] {
  const last = [0, 0];
  return lines.map((line) =>
    line.map((degrees, k) => {
      const steps = Math.round(degrees * STEPS_A_DEGREE) - last[k % 2];
      last[k % 2] += steps;
      return steps;
    }),
  );
}

function inDegrees(lines: number[][]): number[][] {
  const last = [0, 0];
  return lines.map((line) => line.map((steps, k) => (last[k % 2] += steps) / STEPS_A_DEGREE));
}
