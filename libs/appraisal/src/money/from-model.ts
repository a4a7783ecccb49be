import { ACTIVE_YEAR, CAPITAL, COSTS, EMISSIONS, type Method } from './stream.js';

/**
 * Each benefit from what the model forecasts. Nothing is counted twice: the equilibrium's times stand for congestion, and perceived time for
 * ambience; and cyclists' deaths in collisions are left to health, whose relative risk is of death from all causes.
 */
// prettier-ignore
export const FROM_MODEL: Method = {
  workings: [
    CAPITAL,
    { name: 'allTripsAYear', meaning: 'Trips a year for each in the OD file, with other purposes', formula: 'tripsAYear * (1 + otherPurposes)' },
    { name: 'people', meaning: 'People who change, in the OD file', formula: 'response * MAX(newCyclists, -newCyclists)' },
    { name: 'metHours', meaning: 'Their added MET-hours a year, less the walking given up', formula: 'response * (cyclingHours * cyclingMets - walkingHours * walkingMets) * tripsAYear' },
    { name: 'riskCut', meaning: 'The sum of the falls in their risk of death', formula: 'MIN(metHours / 52 / dose * (1 - relativeRisk), people * mostRiskCut)' },
    { name: 'activePeople', meaning: 'As many people with 30 minutes of cycling on each weekday', formula: `MIN(60 * metHours / cyclingMets / ${ACTIVE_YEAR}, people)` },
    { name: 'hoursSaved', meaning: 'Perceived hours saved, by the rule of a half', formula: 'hoursOfExisting + response * hoursOfNew' },
    { name: 'kmAfter', meaning: 'Kilometres cycled with the scheme', formula: 'MAX(kmBefore + response * addedKm, 1E-9)' },
    { name: 'protectedShare', meaning: 'Of those, the share on new tracks and paths', formula: '(pathKm + trackKm) / MAX(kmBefore + addedKm, 1E-9)' },
    { name: 'injuryKm', meaning: 'Kilometres at today’s risk that would hurt as many cyclists', formula: 'kmBefore * POWER(kmAfter / MAX(kmBefore, 1E-9), safetyInNumbers) * (1 - (1 - trackRisk) * protectedShare)' },
    { name: 'injuryCost', meaning: 'The cost of cyclists’ added injuries in a year', formula: '(injuryKm - kmBefore) * allTripsAYear / 1E6 * (seriousRate * seriousInjury + slightRate * slightInjury)' },
    { name: 'hoursLost', meaning: 'Hours that drivers lose in the peak hour. A gain is owed to the new cyclists', formula: 'MAX(0, vehicleHours) + response * MIN(0, vehicleHours)' },
    { name: 'carKmAYear', meaning: 'Kilometres a year that are not driven', formula: 'response * (carKm + newKm * otherPurposes * carKmPerCycleKm) * tripsAYear' },
  ],
  benefits: [
    { name: 'health', meaning: 'Longer lives', formula: 'riskCut * (1 + otherPurposes * adultShare) * lifeYearsAtRisk * lifeYear', weight: 'yearsOfHealth' },
    { name: 'absence', meaning: 'Less absence from work', formula: 'activePeople * sickDays * absenceCut * workingDay', weight: 'yearsWithIncome' },
    { name: 'journeyQuality', meaning: 'Cyclists’ journey quality and time', formula: 'hoursSaved * tripsAYear * (commutingTime + otherPurposes * otherTime) + hoursOfPupils * pupilsPerCommuter * schoolTripsAYear * otherTime', weight: 'yearsWithIncome' },
    { name: 'collisions', meaning: 'Collisions', formula: 'carKmAYear * carCollisions - injuryCost', weight: 'yearsOfUse' },
    ...EMISSIONS,
    { name: 'driversTime', meaning: 'Drivers’ time', formula: '-hoursLost * peakHoursAYear * vehicleTime', weight: 'yearsWithIncome' },
    { name: 'busTime', meaning: 'Bus passengers’ time', formula: '-busHours * busPassengers * peakHoursAYear * commutingTime', weight: 'yearsWithIncome' },
  ],
  costs: COSTS,
};
