/** The Department for Transport's TAG unit M3.1 asks that more than this share of counts, and of timed routes, pass. */
export const GUIDANCE = 0.85;

export function meetsGuidance(passing: number): boolean {
  return passing > GUIDANCE;
}
