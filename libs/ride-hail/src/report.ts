import type { CountCheck, RideHailReport, SplitRow } from '@modeshare/figures';
import type { Estimation } from './demand/estimate.js';
import type { Evidence } from './evidence/evidence.js';
import type { StudyDesign } from './study-design.js';
import type { Welfare } from './welfare/welfare.js';

export interface Findings {
  plan: Pick<StudyDesign, 'overview' | 'zones' | 'missing'>;
  evidence: Evidence;
  estimation?: Pick<Estimation, 'demand' | 'missing'>;
  countCheck?: CountCheck;
  robustness: SplitRow[];
  welfare?: Omit<Welfare, 'notices'>;
}

export function reportOf({
  plan,
  evidence: gathered,
  estimation,
  countCheck,
  robustness,
  welfare,
}: Findings): RideHailReport {
  const { appShareByZone, missing, ...evidence } = gathered;
  const demand = estimation?.demand;
  return {
    kind: 'ridehail',
    figures: {
      ...plan.overview,
      evidence,
      coefficients: (demand?.byCell ?? demand?.pooled)?.estimates.fg2sls ?? {},
      demand,
      countCheck,
      robustness,
      welfare: welfare?.figures,
      missing: [...plan.missing, ...(estimation?.missing ?? []), ...(welfare?.missing ?? []), ...missing],
    },
    zones: plan.zones.map((zone, z) => ({ ...zone, appShare: appShareByZone[z], surplus: welfare?.byZone[z] })),
  };
}
