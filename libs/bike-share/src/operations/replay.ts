import type { StationHours } from './hours.js';

/**
 * A station's history played again with more bikes, or fewer. An extra bike stays until a rider who was turned away takes it, or a
 * return pushes it to another station. A missing one costs a trip when the count that was seen falls below what is missing. Either
 * way, a van is taken to leave the station as it did.
 */
export class Replay {
  /** Over the whole history, net of the riders who have another station. */
  trips = 0;
  private extra = 0;

  /** `worth` is the system's trips for each of the station's own, by the hour of the day. With `forGood`, the history is changed. */
  constructor(
    private readonly station: StationHours,
    private readonly worth: Float64Array,
    private readonly forGood = false,
  ) {}

  /** What a van finds as an hour starts. */
  bikesAt(h: number): number {
    return this.station.bikes[h] < 0 ? 0 : this.station.bikes[h] + this.extraAt(h);
  }

  roomAt(h: number): number {
    return this.station.bikes[h] < 0 ? 0 : this.station.room[h] - this.extraAt(h);
  }

  /** Plays an hour, at whose start so many bikes are brought. */
  play(h: number, hourOfDay: number, brought: number): void {
    const extra = (this.extra = this.extraAt(h) + brought);
    const { bikes, room, leastBikes, leastRoom, turnedAway, refused } = this.station;
    if (extra === 0 || bikes[h] < 0) return;
    const served = extra > 0 ? Math.min(extra, turnedAway[h]) : Math.min(leastBikes[h] + extra, 0);
    const left = extra - served;
    const docked = extra > 0 ? Math.min(leastRoom[h] - left, 0) : Math.min(-left, refused[h]);
    this.trips += served * this.worth[hourOfDay];
    this.extra = left + docked;
    if (!this.forGood) return;
    bikes[h] = Math.max(bikes[h] + extra, 0);
    room[h] = Math.max(room[h] - extra, 0);
    leastBikes[h] += left;
    leastRoom[h] -= this.extra;
    turnedAway[h] -= served;
    refused[h] -= docked;
  }

  private extraAt(h: number): number {
    return this.station.van[h] ? 0 : this.extra;
  }
}
