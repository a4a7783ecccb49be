import type { Budget, PlanLimits } from '@modeshare/contracts';
import { significant } from '../parts/numbers.js';

/** To three figures, or as many as the user's own number may have. */
export function inCurrency(amount: number, currency = '', digits = 3): string {
  const whole = Math.abs(amount);
  const [size, suffix] = whole >= 1e9 ? [1e9, 'bn'] : whole >= 1e6 ? [1e6, 'm'] : whole >= 1e4 ? [1e3, 'k'] : [1, ''];
  const sign = currency === 'GBP' ? '£' : currency;
  return `${amount < 0 ? '−' : ''}${sign}${sign.length > 1 ? '\u00a0' : ''}${significant(whole / size, digits)}${suffix}`;
}

/** The limits are the user's own numbers, so they are written as they were given. */
export function budget({ budgetKm, budgetMoney = NaN, currency }: Budget & { currency?: string }): string {
  return budgetKm === undefined ? inCurrency(budgetMoney, currency, 4) : `${significant(budgetKm, 4)}\u00a0km`;
}

export function cap(share: number): string {
  return `${significant(100 * share, 4)}%`;
}

export type DelayCap = Pick<PlanLimits, 'maxDelay' | 'maxDelayMinutes'>;

export const capInMinutes = (minutes: number): string => `${significant(minutes, 4)}\u00a0min`;

/** The cap on any journey's delay, in the unit that it was given in, if there is one. */
export function delayCap({ maxDelay, maxDelayMinutes }: DelayCap = {}): string | undefined {
  if (maxDelayMinutes !== undefined) return capInMinutes(maxDelayMinutes);
  return maxDelay === undefined ? undefined : cap(maxDelay);
}

export const hasCap = (limits?: PlanLimits): boolean =>
  delayCap(limits) !== undefined || limits?.maxTotalDelay !== undefined;

/** "25 km and a cap of 10% on any journey's delay". */
export function inWords(limits: PlanLimits): string {
  const { maxTotalDelay, minGroupShare } = limits;
  const parts = [
    `a budget of ${budget(limits)}`,
    delayCap(limits) !== undefined && `a cap of ${delayCap(limits)} on any journey’s delay`,
    maxTotalDelay !== undefined && `a cap of ${cap(maxTotalDelay)} on the total delay`,
    minGroupShare !== undefined && `a floor of ${cap(minGroupShare)} on the group’s share`,
  ];
  return new Intl.ListFormat('en-GB').format(parts.filter((part) => part !== false));
}
