import type { LinkCosts } from './problem.js';

/** A power below 1 has an infinite slope on an empty link, so its slope is taken at no less than this share of capacity. */
const LEAST_SATURATION = 1e-12;

/** The flow on each link, with the cost and the slope of the cost at that flow. */
export class LinkLoads {
  readonly flow: Float64Array;
  readonly cost: Float64Array;
  readonly slope: Float64Array;
  private readonly fixed: Float64Array;
  private readonly delay: Float64Array;
  private readonly capacity: Float64Array;
  private readonly power: Float64Array;

  constructor(costs: LinkCosts) {
    const linkCount = costs.fixed.length;
    this.flow = new Float64Array(linkCount);
    this.cost = new Float64Array(linkCount);
    this.slope = new Float64Array(linkCount);
    this.fixed = costs.fixed.slice();
    this.delay = costs.delayAtCapacity.slice();
    this.power = costs.power.slice();
    this.capacity = costs.capacity;
    for (let link = 0; link < linkCount; link++) {
      // A constant cost becomes a linear one with no slope, which is the cheapest kind to update.
      if (this.power[link] === 0 || this.delay[link] === 0) {
        this.fixed[link] += this.delay[link];
        this.delay[link] = 0;
        this.power[link] = 1;
      }
      this.slope[link] = this.delay[link] === 0 ? 0 : this.delay[link] / this.capacity[link];
      this.add(link, 0);
    }
  }

  /** Adds to a link's flow, and returns its new cost. */
  add(link: number, amount: number): number {
    let flow = this.flow[link] + amount;
    if (flow < 0) flow = 0;
    this.flow[link] = flow;
    const power = this.power[link];
    if (power === 1) return (this.cost[link] = this.fixed[link] + this.slope[link] * flow);

    const capacity = this.capacity[link];
    const saturation = flow / capacity;
    if (power < 1) return this.setConcave(link, saturation);
    const perSaturation =
      this.delay[link] * (power === 4 ? saturation * saturation * saturation : Math.pow(saturation, power - 1));
    this.slope[link] = (power * perSaturation) / capacity;
    return (this.cost[link] = this.fixed[link] + perSaturation * saturation);
  }

  /** Brings costs and slopes up to date after `flow` was written directly. */
  reprice(): void {
    for (let link = 0; link < this.flow.length; link++) this.add(link, 0);
  }

  /** The sum over links of the integral of cost (Beckmann, McGuire and Winsten 1956). */
  objective(): number {
    let total = 0;
    for (let link = 0; link < this.flow.length; link++) {
      const fixed = this.fixed[link];
      total += this.flow[link] * (fixed + (this.cost[link] - fixed) / (this.power[link] + 1));
    }
    return total;
  }

  private setConcave(link: number, saturation: number): number {
    const power = this.power[link];
    const delay = this.delay[link];
    this.slope[link] = (power * delay * Math.max(saturation, LEAST_SATURATION) ** (power - 1)) / this.capacity[link];
    return (this.cost[link] = this.fixed[link] + delay * saturation ** power);
  }
}
