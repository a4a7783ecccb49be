import type { CoefficientFigures, IntervalFigures } from './figures-estimates.js';
export type RideEstimator = 'ols' | '2sls' | 'fg2sls';
export interface RideEquation {
    estimates: Record<RideEstimator, Record<string, CoefficientFigures>>;
    /** Sanderson and Windmeijer's conditional F. It is clustered in the pooled equation, and else classical. */
    firstStageF: Record<string, number>;
    /** Of ξ. Absent where no market has two rows, so that FG2SLS is 2SLS. */
    variances?: {
        idiosyncratic: number;
        unit: number;
        method: string;
    };
}
/** Pairs of a service and the reference, in markets where some service had a trip. They add up to all such pairs. */
export interface PairAccount {
    used: number;
    noReferenceTrip: number;
    noServiceTrip: number;
    neither: number;
    unpriced: number;
    fromAirport: number;
}
export interface RideDemand {
    reference: string;
    /** Those compared with it. */
    services: string[];
    rows: number;
    markets: number;
    pairs: PairAccount;
    /** Of the trips in those pairs, the share that is in a row used. */
    tripsUsedShare: number;
    /** The standard errors in words. */
    errors: string;
    /** One price and one wait coefficient for the whole city. */
    pooled: RideEquation;
    /** Absent if the data bear only the pooled equation. */
    byCell?: RideEquation;
    /** A minute of waiting in money, by the pooled equation. Absent unless fares are seen to put riders off. */
    valueOfTime?: IntervalFigures;
    /** Over cells, weighted by their trips. */
    medianValueOfTime?: number;
    /** `term` is the ending of the cell's coefficients' names. Thin cells share theirs. */
    cells: {
        area: string;
        block: string;
        term: string;
        trips: number;
        valueOfTime?: IntervalFigures;
    }[];
    /** Equation 17, as the mean over weeks. */
    fares: {
        service: string;
        base: number;
        perKm: number;
        perMinute: number;
        r2: number;
    }[];
}
/** A logit of the counts themselves, which keeps the cells with no trips. */
export interface CountCheck {
    rows: number;
    price: CoefficientFigures;
    wait: CoefficientFigures;
}
/** The pooled equation on part of the sample, or why it could not be estimated. */
export type SplitRow = {
    label: string;
} & ({
    problem: string;
} | {
    rows: number;
    price: CoefficientFigures;
    wait: CoefficientFigures;
    valueOfTime?: IntervalFigures;
});
/** What app riders would lose. Its figures are numbers, or those with their intervals. */
export interface Surplus<Figure = IntervalFigures> {
    /** As a fraction of the fares that they pay. */
    perFare: Figure;
    perTrip: Figure;
    perMinute: Figure;
    aDay: Figure;
    perFareByService: Record<string, Figure>;
    perFareByBorough: Record<string, Figure>;
    perFareByRush: Record<string, Figure>;
}
/** Against each rider's best other option, as in §7 of Lam and Liu (2017). */
export interface BestOption<Figure = IntervalFigures> extends Surplus<Figure> {
    /** Money a trip. They add up to `perTrip`. */
    channels: Record<'time' | 'price' | 'luxury' | 'capacity' | 'comfort', Figure>;
    /** φ: utility a minute. */
    comfort: Record<'rush' | 'other', Figure>;
    /** Of app trips, the share for which the model finds the other option no worse. They count as 0. */
    noGainShare: Figure;
    /** Of app trips, the share that would go by taxi. */
    toTaxiShare: Figure;
    /** What taxi riders gain from shorter waits, as a fraction of their fares. */
    taxiRidersPerFare?: Figure;
}
export interface ScenarioEffects<Figure = IntervalFigures> {
    surplusADay: Figure;
    feesADay: Figure;
    /** The change in each service's trips, as a fraction. */
    tripsChange: Record<string, Figure>;
}
export interface RideWelfare {
    days: number;
    appTripsADay: number;
    /** Of app trips, the share with the fares, waits and transit times that each measure needs. */
    coveredShare: Record<string, number>;
    /** Of app trips, the share that is valued with its own area and block's tastes, and not the pooled ones. */
    ownTastesShare: number;
    benchmark?: BestOption;
    taxiApp?: BestOption;
    logSum?: Surplus;
    /** Equation 15: minutes for 1,000 more trips an hour, above the capacity. */
    taxiWait?: {
        capacity: number;
    } & Partial<Record<'rush' | 'other', CoefficientFigures & {
        hours: number;
    }>>;
    scenario?: ScenarioEffects & {
        changes: Record<string, number>;
    };
}
