import { normalTail } from '@modeshare/econometrics';
import type { Coefficient } from './specification.js';

/**
 * A local estimate and a borrowed one, weighted by their precisions. The coefficient is known to have the borrowed one's
 * sign, so the result is the mean and the deviation of their product's part on that side of 0.
 */
export function pooled(local: Coefficient, borrowed: Coefficient): Coefficient {
  const [ofLocal, ofBorrowed] = [local.stdError ** -2, borrowed.stdError ** -2];
  const deviation = (ofLocal + ofBorrowed) ** -0.5;
  const sign = Math.sign(borrowed.estimate);
  const z = sign * (ofLocal * local.estimate + ofBorrowed * borrowed.estimate) * deviation;
  const mills = Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI) / normalTail(-z);
  return { estimate: sign * deviation * (z + mills), stdError: deviation * Math.sqrt(1 - mills * (z + mills)) };
}

/** Whether a local estimate surely has the other sign, which says that its instruments have failed. */
export function contradicts(local: Coefficient, borrowed: Coefficient): boolean {
  return local.estimate * borrowed.estimate < 0 && Math.abs(local.estimate) > 3 * local.stdError;
}
