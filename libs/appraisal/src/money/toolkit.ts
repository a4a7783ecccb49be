import type { Line } from './formula.js';
import { ACTIVE_YEAR, CAPITAL, COSTS, EMISSIONS, type Method } from './stream.js';

/** The trip that the table below is of. */
const USUAL_TRIP_KM = 5.71;

/** The toolkit's cyclists of 20 and over: their share, a trip's length and speed, their deaths a year, and the discounted years that each death takes. */
const ADULTS = [
  ['men of 20 to 49', 0.39, 3.73, 9.12, 0.001188, 36.42],
  ['men of 50 to 64', 0.13, 3.92, 8.91, 0.005405, 25.69],
  ['men of 65 to 80', 0.05, 2.79, 7.48, 0.02165, 16.67],
  ['men over 80', 0.01, 2.04, 7.99, 0.09767, 9.361],
  ['women of 20 to 49', 0.16, 2.49, 7.22, 0.0006862, 35.89],
  ['women of 50 to 64', 0.05, 2.33, 7.07, 0.003553, 25.69],
  ['women of 65 to 80', 0.01, 1.71, 5.99, 0.01494, 16.67],
] as const;

const LIFE_YEARS = ADULTS.map(([who, share, length, speed, deaths, years], k): Line => {
  const doses = `cyclingMets * tripsAWeek * tripKm / ${USUAL_TRIP_KM} * ${length} / ${speed} / dose`;
  return {
    name: `lifeYearsOfGroup${k + 1}`,
    meaning: `Years of life gained in a year by ${who}`,
    formula: `newUsers * ${share} * MIN(mostRiskCut, 1 - POWER(relativeRisk, ${doses})) * ${deaths} * ${years}`,
  };
});

/** The Department for Transport's Active Mode Appraisal Toolkit, for cycling. It knows nothing of the delay that a scheme causes. */
// prettier-ignore
export const TOOLKIT: Method = {
  workings: [
    CAPITAL,
    { name: 'tripsADay', meaning: 'Trips a day for each in the OD file, with other purposes', formula: 'tripsAYear * (1 + otherPurposes) / daysAYear' },
    { name: 'tripsWithout', meaning: 'Trips a day without the scheme', formula: 'MAX(0, users - newCyclists) * tripsADay' },
    { name: 'tripsWith', meaning: 'Trips a day with it', formula: 'tripsWithout + response * MAX(0, newCyclists) * tripsADay' },
    { name: 'tripKm', meaning: 'The length of a trip', formula: 'MAX(0, newKm) / MAX(newCyclists, 1E-9)' },
    { name: 'ambienceATrip', meaning: 'What the new facilities are worth to a trip', formula: '60 / speedKph * (pathKm * pathAmbience + trackKm * trackAmbience + laneKm * laneAmbience + busLaneKm * busLaneAmbience) / MAX(MAX(users, newCyclists), 1E-9)' },
    { name: 'newUsers', meaning: 'New cyclists', formula: '(tripsWith - tripsWithout) / (1 + returnShare)' },
    { name: 'tripsAWeek', meaning: 'The trips of each', formula: '(1 + returnShare) * 7 * daysAYear / 365' },
    { name: 'carKmAYear', meaning: 'Kilometres a year that are not driven', formula: '(tripsWith - tripsWithout) * tripKm * daysAYear * carKmPerCycleKm' },
    ...LIFE_YEARS,
  ],
  benefits: [
    { name: 'health', meaning: 'Longer lives', formula: `(${LIFE_YEARS.map(({ name }) => name).join(' + ')}) * lifeYear`, weight: 'yearsOfHealth' },
    { name: 'absence', meaning: 'Less absence from work', formula: `newUsers * employedShare * 60 * (1 + returnShare) * tripKm / speedKph * daysAYear / ${ACTIVE_YEAR} * sickDays * absenceCut * workingDay`, weight: 'yearsWithIncome' },
    { name: 'journeyQuality', meaning: 'Journey ambience', formula: 'ambienceATrip * daysAYear * (tripsWithout + tripsWith) / 2', weight: 'yearsWithIncome' },
    { name: 'congestion', meaning: 'Congestion', formula: 'carKmAYear * carCongestion', weight: 'yearsOfUse' },
    { name: 'collisions', meaning: 'Collisions', formula: 'carKmAYear * carCollisions', weight: 'yearsOfUse' },
    ...EMISSIONS,
    { name: 'tax', meaning: 'Indirect tax', formula: 'carKmAYear * carTax', weight: 'yearsOfUse' },
  ],
  costs: [...COSTS, { name: 'wear', meaning: 'Less wear of roads', formula: '-carKmAYear * carWear', weight: 'yearsOfUse' }],
};
