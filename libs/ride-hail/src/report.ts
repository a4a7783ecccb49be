import type { Need, RideHailReport, SplitRow } from '@modeshare/figures';
import type { Estimation } from './demand/estimate.js';
import type { Evidence } from './evidence/evidence.js';
import type { StudyDesign } from './study-design.js';
import { SCENARIO } from './welfare/missing-inputs.js';
import type { Welfare } from './welfare/welfare.js';

export interface Findings {
  plan: Pick<StudyDesign, 'overview' | 'zones' | 'missing'>;
  evidence: Evidence;
  estimation?: Pick<Estimation, 'demand' | 'countCheck' | 'missing'>;
  robustness: SplitRow[];
  welfare?: Omit<Welfare, 'notices'>;
}

export function reportOf(
  { plan, evidence: gathered, estimation, robustness, welfare }: Findings,
  hasScenario: boolean,
): RideHailReport {
  const { appShareByZone, missing, ...evidence } = gathered;
  const demand = estimation?.demand;
  const ofModel = [...plan.missing, ...(estimation?.missing ?? [])];
  // The last of those is what stopped the run short of welfare.
  const ofScenario: Need[] =
    hasScenario && !welfare ? ofModel.slice(-1).map(({ needs }) => ({ output: SCENARIO, needs })) : [];
  return {
    kind: 'ridehail',
    figures: {
      ...plan.overview,
      evidence,
      coefficients:
        (demand && (demand.byCell?.estimates[demand.estimator] ?? demand.pooled.estimates[demand.estimator])) ?? {},
      demand,
      countCheck: estimation?.countCheck,
      robustness,
      welfare: welfare?.figures,
      missing: [...ofModel, ...ofScenario, ...(welfare?.missing ?? []), ...missing],
    },
    zones: plan.zones.map((zone, z) => ({ ...zone, appShare: appShareByZone[z], ...welfare?.byZone[z] })),
  };
}
