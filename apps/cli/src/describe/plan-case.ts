import type { PlanLimits, PlanOutline, PlanSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { fixed } from './estimate-tables.js';
import { money } from './plan-routes.js';

const METHODS = {
  'fixed-time': 'The fixed-time method',
  greedy: 'The greedy method',
  demand: 'The demand method',
  potential: 'The busiest corridors by Go Dutch potential',
  geometric: 'A network grown between centres',
};

/** In the unit that it was given in, if there is one. */
export function delayCap({ maxDelay, maxDelayMinutes }: Partial<PlanLimits>): string | undefined {
  if (maxDelayMinutes !== undefined) return `${count(maxDelayMinutes)} min`;
  return maxDelay === undefined ? undefined : percent(maxDelay);
}

/** The plan beside other methods, other limits and other parameters. */
export function theCase(summary: PlanSummary): string[] {
  const { frontier = [], comparison, uncertainty, robustness = [], maxDelayMinutes, currency = '' } = summary;
  const { benchmarks = [], practices = [], plan: own } = frontier.at(0) ?? {};
  const { group } = summary.whoGains;
  const figures = (
    plan?: Pick<PlanOutline, 'newCyclists' | 'worstDelay' | 'worstDelayMinutes' | 'netPresentValue'>,
  ): string[] => {
    if (!plan) return ['-', '-'];
    const minutes = maxDelayMinutes === undefined ? undefined : plan.worstDelayMinutes;
    const delay = minutes === undefined ? percent(plan.worstDelay) : `${fixed(minutes, 1)} min`;
    const value = plan.netPresentValue === undefined ? [] : [money(plan.netPresentValue)];
    return [count(Math.round(plan.newCyclists)), delay, ...value];
  };
  const rows = [
    ...(practices.length > 0 ? [['This plan', ...figures(own)]] : []),
    ...[...benchmarks, ...practices].map((plan) => [
      `${METHODS[plan.method]}${plan.keepsLimits ? '' : ' (breaks a limit)'}`,
      ...figures(plan),
    ]),
    ...(comparison ? [['The other plan', ...figures(comparison.other)]] : []),
    ...frontier.slice(1).map((point) => {
      const { budgetKm, budgetMoney = NaN, plan } = point;
      const budget = budgetKm === undefined ? currency + count(budgetMoney) : `${count(budgetKm)} km`;
      const cap = delayCap(point);
      return [`With ${budget}${cap ? ` and a cap of ${cap}` : ''}`, ...figures(plan)];
    }),
    ...robustness.map((check) => [check.name, ...figures(check)]),
  ];
  const hasOnePointAZone = summary.assumptions.some(({ name, value }) => name === 'pointsPerZone' && value === 1);
  const { newCyclists: gain, level = NaN, chanceOverCap } = uncertainty ?? {};
  return [
    rows.length > 0 &&
      aligned(
        [
          ['', 'New cyclists', 'Worst delay', ...(summary.objective === 'net-benefit' ? ['Net present value'] : [])],
          ...rows,
        ],
        1,
      ),
    practices.length > 0 &&
      !hasOnePointAZone &&
      'Where zones are areas, all gains are measured on journeys that the search did not see.',
    gain &&
      `A ${percent(level)} interval for the gain is ${count(gain.lower)} to ${count(gain.upper)}${chanceOverCap === undefined ? '' : `, and ${percent(chanceOverCap)} of the draws break the cap`}.`,
    group?.groupShare !== undefined && `Zones with ${group.name} have ${percent(group.groupShare)} of the gain.`,
  ].flatMap((text) => (text ? ['', text] : []));
}

export function ceiling({ upperBound, hasProjects, routes }: PlanSummary): string[] {
  if (upperBound === undefined) return [];
  const most = `can have more than ${count(Math.ceil(upperBound))} cyclists`;
  const plans = hasProjects ? 'choice of these projects' : routes ? 'plan' : 'plan on main roads';
  return [
    routes
      ? `No ${plans} ${most}, but that bound ignores the budget and is very loose.`
      : `No ${plans} within these limits ${most}.`,
  ];
}
