/**
 * What a study file holds, without its name.
 */
export type Study = ({
    study: "plan";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        network: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        od?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        origins?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        zones?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        widths?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        existingLanes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        rides?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        counts?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        times?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        routes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        traits?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        elevations?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        transit?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        must?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        mustNot?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        projects?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        attributes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        compare?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Length of new lanes, such as 25km, or money, such as £5m. Several, with commas, give a frontier.
     */
    budget: (string | number);
    /**
     * The most that any journey by car may slow, such as 10%. Several, with commas, give a frontier.
     */
    maxDelay?: (string | number);
    /**
     * The most that the time spent by all drivers may rise, such as 2%
     */
    maxTotalDelay?: (string | number);
    /**
     * For a budget in money: of a kilometre, by road class, or for all
     */
    cost?: {
        /**
         * Such as 500k
         */
        [k: string]: string | number;
    };
    /**
     * Streets that must get a lane
     */
    mustStreet?: string[];
    /**
     * Streets that must not
     */
    mustNotStreet?: string[];
    /**
     * The share of the gain that the group must have, such as 30%
     */
    minGroupShare?: (string | number);
    /**
     * Phases of the build order (default: 3)
     */
    phases?: number;
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The hours to take from counts, times and rides (default: 7-10)
     */
    peak?: (string | number);
    /**
     * Timed routes that only test the fit (default: 30%)
     */
    holdOut?: (string | number);
    /**
     * paper is its mixed-integer program, and its estimator of congestion (default: exact)
     */
    method?: ("exact" | "paper");
    /**
     * For the paper's method, penalties to choose among
     */
    lambda?: number[];
    /**
     * For mode choice
     */
    instruments?: ("ring" | "hausman" | "network");
    /**
     * The zones' attributes to give the gains by
     */
    by?: (string[] | string);
    /**
     * Zones whose share of the gain is to be given, such as income<25000
     */
    group?: string;
    /**
     * Streets whose users are to be listed
     */
    street?: string[];
    /**
     * Also test the lanes under other parameters and behaviour
     */
    robustness?: boolean;
    /**
     * Draws of the parameters (default: none, or 20 with robustness)
     */
    draws?: number;
    /**
     * For the paper's program: pieces of each linearised term (default: 15)
     */
    pieces?: number;
    /**
     * For the paper's program (default: 60s)
     */
    timeLimit?: (string | number);
    /**
     * Searches for each setting, each a job of its own (default: 1)
     */
    starts?: number;
    /**
     * Try this many times as many plans (default: 1)
     */
    effort?: number;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Length of new lanes, such as 25km, or money, such as £5m. Several, with commas, give a frontier.
             */
            budget?: (string | number);
            /**
             * The most that any journey by car may slow, such as 10%. Several, with commas, give a frontier.
             */
            maxDelay?: (string | number);
            /**
             * The most that the time spent by all drivers may rise, such as 2%
             */
            maxTotalDelay?: (string | number);
            /**
             * For a budget in money: of a kilometre, by road class, or for all
             */
            cost?: {
                /**
                 * Such as 500k
                 */
                [k: string]: string | number;
            };
            /**
             * Streets that must get a lane
             */
            mustStreet?: string[];
            /**
             * Streets that must not
             */
            mustNotStreet?: string[];
            /**
             * The share of the gain that the group must have, such as 30%
             */
            minGroupShare?: (string | number);
            /**
             * Phases of the build order (default: 3)
             */
            phases?: number;
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The hours to take from counts, times and rides (default: 7-10)
             */
            peak?: (string | number);
            /**
             * Timed routes that only test the fit (default: 30%)
             */
            holdOut?: (string | number);
            /**
             * paper is its mixed-integer program, and its estimator of congestion (default: exact)
             */
            method?: ("exact" | "paper");
            /**
             * For the paper's method, penalties to choose among
             */
            lambda?: number[];
            /**
             * For mode choice
             */
            instruments?: ("ring" | "hausman" | "network");
            /**
             * The zones' attributes to give the gains by
             */
            by?: (string[] | string);
            /**
             * Zones whose share of the gain is to be given, such as income<25000
             */
            group?: string;
            /**
             * Streets whose users are to be listed
             */
            street?: string[];
            /**
             * Also test the lanes under other parameters and behaviour
             */
            robustness?: boolean;
            /**
             * Draws of the parameters (default: none, or 20 with robustness)
             */
            draws?: number;
            /**
             * For the paper's program: pieces of each linearised term (default: 15)
             */
            pieces?: number;
            /**
             * For the paper's program (default: 60s)
             */
            timeLimit?: (string | number);
            /**
             * Searches for each setting, each a job of its own (default: 1)
             */
            starts?: number;
            /**
             * Try this many times as many plans (default: 1)
             */
            effort?: number;
        };
    };
} | {
    study: "evaluate";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        network: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        od?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        origins?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        zones?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        widths?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        existingLanes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        rides?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        counts?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        times?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        routes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        traits?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        elevations?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        transit?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        lanes: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        attributes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        compare?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The hours to take from counts, times and rides (default: 7-10)
     */
    peak?: (string | number);
    /**
     * Timed routes that only test the fit (default: 30%)
     */
    holdOut?: (string | number);
    /**
     * For congestion (default: exact)
     */
    method?: ("exact" | "paper");
    /**
     * For the paper's method, penalties to choose among
     */
    lambda?: number[];
    /**
     * For mode choice
     */
    instruments?: ("ring" | "hausman" | "network");
    /**
     * The zones' attributes to give the gains by
     */
    by?: (string[] | string);
    /**
     * Zones whose share of the gain is to be given, such as income<25000
     */
    group?: string;
    /**
     * Streets whose users are to be listed
     */
    street?: string[];
    /**
     * Also test the lanes under other parameters and behaviour
     */
    robustness?: boolean;
    /**
     * Draws of the parameters (default: none, or 20 with robustness)
     */
    draws?: number;
    /**
     * Drivers choose routes by a logit, with this coefficient on a minute
     */
    dispersion?: number;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The hours to take from counts, times and rides (default: 7-10)
             */
            peak?: (string | number);
            /**
             * Timed routes that only test the fit (default: 30%)
             */
            holdOut?: (string | number);
            /**
             * For congestion (default: exact)
             */
            method?: ("exact" | "paper");
            /**
             * For the paper's method, penalties to choose among
             */
            lambda?: number[];
            /**
             * For mode choice
             */
            instruments?: ("ring" | "hausman" | "network");
            /**
             * The zones' attributes to give the gains by
             */
            by?: (string[] | string);
            /**
             * Zones whose share of the gain is to be given, such as income<25000
             */
            group?: string;
            /**
             * Streets whose users are to be listed
             */
            street?: string[];
            /**
             * Also test the lanes under other parameters and behaviour
             */
            robustness?: boolean;
            /**
             * Draws of the parameters (default: none, or 20 with robustness)
             */
            draws?: number;
            /**
             * Drivers choose routes by a logit, with this coefficient on a minute
             */
            dispersion?: number;
        };
    };
} | {
    study: "calibrate";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        network: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        od?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        origins?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        zones?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        widths?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        existingLanes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        rides?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        counts?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        times?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        routes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        traits?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        elevations?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        transit?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The hours to take from counts, times and rides (default: 7-10)
     */
    peak?: (string | number);
    /**
     * Timed routes that only test the fit (default: 30%)
     */
    holdOut?: (string | number);
    /**
     * For congestion (default: exact)
     */
    method?: ("exact" | "paper");
    /**
     * For the paper's method, penalties to choose among
     */
    lambda?: number[];
    /**
     * For mode choice
     */
    instruments?: ("ring" | "hausman" | "network");
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The hours to take from counts, times and rides (default: 7-10)
             */
            peak?: (string | number);
            /**
             * Timed routes that only test the fit (default: 30%)
             */
            holdOut?: (string | number);
            /**
             * For congestion (default: exact)
             */
            method?: ("exact" | "paper");
            /**
             * For the paper's method, penalties to choose among
             */
            lambda?: number[];
            /**
             * For mode choice
             */
            instruments?: ("ring" | "hausman" | "network");
        };
    };
} | {
    study: "assign";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        network: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        od: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        zones?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The relative gap to reach (default: 1e-10)
     */
    gap?: (string | number);
    /**
     * Stop after this many rounds
     */
    maxRounds?: number;
    /**
     * Drivers choose routes by a logit, with this coefficient on a minute
     */
    dispersion?: number;
    /**
     * Time that a unit of toll costs
     */
    tollWeight?: number;
    /**
     * Time that a unit of length costs
     */
    distanceWeight?: number;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The relative gap to reach (default: 1e-10)
             */
            gap?: (string | number);
            /**
             * Stop after this many rounds
             */
            maxRounds?: number;
            /**
             * Drivers choose routes by a logit, with this coefficient on a minute
             */
            dispersion?: number;
            /**
             * Time that a unit of toll costs
             */
            tollWeight?: number;
            /**
             * Time that a unit of length costs
             */
            distanceWeight?: number;
        };
    };
} | {
    study: "regress";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        file: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ z1 + z2
     */
    formula: string;
    /**
     * linear is OLS or 2SLS
     */
    estimator?: ("linear" | "gmm" | "random-effects" | "probit" | "logit" | "conditional-logit");
    /**
     * Standard errors
     */
    vcov?: ("iid" | "hetero" | "cluster");
    /**
     * One or two columns
     */
    cluster?: (string[] | string);
    /**
     * A column
     */
    weights?: string;
    /**
     * Draws, each a job of its own
     */
    bootstrap?: number;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ z1 + z2
             */
            formula?: string;
            /**
             * linear is OLS or 2SLS
             */
            estimator?: ("linear" | "gmm" | "random-effects" | "probit" | "logit" | "conditional-logit");
            /**
             * Standard errors
             */
            vcov?: ("iid" | "hetero" | "cluster");
            /**
             * One or two columns
             */
            cluster?: (string[] | string);
            /**
             * A column
             */
            weights?: string;
            /**
             * Draws, each a job of its own
             */
            bootstrap?: number;
        };
    };
} | {
    study: "bikeshare";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    inputs: {
        status?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        trips?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        stations?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        weather?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        population?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        places?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        districts?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        changes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The form of the cost of walking
     */
    distance?: ("piecewise" | "linear" | "quadratic");
    /**
     * The days to use
     */
    days?: ("all" | "weekdays" | "weekends");
    /**
     * inflow adds the lagged inflow to the rings
     */
    instruments?: ("rings" | "inflow" | "focal" | "wide-rings" | "even-rings");
    /**
     * New stations to find places for (default: 10)
     */
    sites?: number;
    /**
     * Also estimate each variant of the paper's Tables 6 and 7
     */
    robustness?: boolean;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The form of the cost of walking
             */
            distance?: ("piecewise" | "linear" | "quadratic");
            /**
             * The days to use
             */
            days?: ("all" | "weekdays" | "weekends");
            /**
             * inflow adds the lagged inflow to the rings
             */
            instruments?: ("rings" | "inflow" | "focal" | "wide-rings" | "even-rings");
            /**
             * New stations to find places for (default: 10)
             */
            sites?: number;
            /**
             * Also estimate each variant of the paper's Tables 6 and 7
             */
            robustness?: boolean;
        };
    };
} | {
    study: "ridehail";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        trips?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        quotes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        survey?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        zones?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        areas?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        weather?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        transit?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        taxiWaits?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        marketSizes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The service that the others are compared with (default: Taxi)
     */
    reference?: string;
    /**
     * From a time block's name to its hours, such as Mon-Fri 7-10
     */
    block?: {
        [k: string]: string;
    };
    /**
     * From a file, a base number or a service, to its name
     */
    service?: {
        [k: string]: string;
    };
    /**
     * From a file to the share of all trips that it holds
     */
    sampleRate?: {
        /**
         * A share or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * From a file to the zone of its rows that name none
     */
    pickupZone?: {
        [k: string]: string | number;
    };
    /**
     * The luxury services (default: by their names)
     */
    luxury?: (string[] | string);
    /**
     * The services with large cars (default: by their names)
     */
    large?: (string[] | string);
    /**
     * For your scenario: money on each app trip
     */
    fee?: number;
    /**
     * For your scenario: money on each taxi trip
     */
    taxiFee?: number;
    /**
     * For your scenario: the highest multiplier
     */
    surgeCap?: number;
    /**
     * For your scenario: minutes on each app trip
     */
    extraWait?: number;
    /**
     * Also estimate the splits of the paper's §5.2
     */
    robustness?: boolean;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The service that the others are compared with (default: Taxi)
             */
            reference?: string;
            /**
             * From a time block's name to its hours, such as Mon-Fri 7-10
             */
            block?: {
                [k: string]: string;
            };
            /**
             * From a file, a base number or a service, to its name
             */
            service?: {
                [k: string]: string;
            };
            /**
             * From a file to the share of all trips that it holds
             */
            sampleRate?: {
                /**
                 * A share or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * From a file to the zone of its rows that name none
             */
            pickupZone?: {
                [k: string]: string | number;
            };
            /**
             * The luxury services (default: by their names)
             */
            luxury?: (string[] | string);
            /**
             * The services with large cars (default: by their names)
             */
            large?: (string[] | string);
            /**
             * For your scenario: money on each app trip
             */
            fee?: number;
            /**
             * For your scenario: money on each taxi trip
             */
            taxiFee?: number;
            /**
             * For your scenario: the highest multiplier
             */
            surgeCap?: number;
            /**
             * For your scenario: minutes on each app trip
             */
            extraWait?: number;
            /**
             * Also estimate the splits of the paper's §5.2
             */
            robustness?: boolean;
        };
    };
} | {
    study: "fuel";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    inputs: {
        prices: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        ridership?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        traffic?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        cpi?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        priceInstruments?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        routes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        routeUnits?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        fares?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        stayers?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The first month, such as 2001-01
     */
    from?: (string | number);
    /**
     * The last month
     */
    to?: (string | number);
    /**
     * Columns or ids, for files that hold several series
     */
    series?: string[];
    /**
     * The one whose coefficients and scenario are given
     */
    model?: ("dynamic" | "myopic" | "no-random-coefficient" | "no-switching-cost" | "static");
    /**
     * How travellers forecast the price
     */
    expectations?: ("ar" | "seasonal" | "foresight");
    /**
     * The horizon of the shares who did not switch
     */
    stayMonths?: number;
    /**
     * For your scenario: money on a unit of fuel
     */
    fuelTax?: number;
    /**
     * For your scenario: a lasting change in the price of fuel, such as 10%
     */
    fuelChange?: (string | number);
    /**
     * For your scenario: a lasting change in the fare
     */
    fareChange?: (string | number);
    /**
     * For your scenario: a passing change in the price of fuel
     */
    spike?: (string | number);
    /**
     * How long the spike lasts (default: 3)
     */
    spikeMonths?: number;
    /**
     * How long to follow the scenario (default: 60)
     */
    months?: number;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The first month, such as 2001-01
             */
            from?: (string | number);
            /**
             * The last month
             */
            to?: (string | number);
            /**
             * Columns or ids, for files that hold several series
             */
            series?: string[];
            /**
             * The one whose coefficients and scenario are given
             */
            model?: ("dynamic" | "myopic" | "no-random-coefficient" | "no-switching-cost" | "static");
            /**
             * How travellers forecast the price
             */
            expectations?: ("ar" | "seasonal" | "foresight");
            /**
             * The horizon of the shares who did not switch
             */
            stayMonths?: number;
            /**
             * For your scenario: money on a unit of fuel
             */
            fuelTax?: number;
            /**
             * For your scenario: a lasting change in the price of fuel, such as 10%
             */
            fuelChange?: (string | number);
            /**
             * For your scenario: a lasting change in the fare
             */
            fareChange?: (string | number);
            /**
             * For your scenario: a passing change in the price of fuel
             */
            spike?: (string | number);
            /**
             * How long the spike lasts (default: 3)
             */
            spikeMonths?: number;
            /**
             * How long to follow the scenario (default: 60)
             */
            months?: number;
        };
    };
} | {
    study: "index";
    /**
     * From a role, such as origin, to its header
     */
    column?: {
        [k: string]: string;
    };
    /**
     * Text encoding, such as windows-1250
     */
    encoding?: string;
    /**
     * Decimal mark
     */
    decimal?: ("." | ",");
    /**
     * Order of day and month
     */
    dateOrder?: ("dmy" | "mdy");
    /**
     * Zone of times that give none, such as Europe/London
     */
    timeZone?: string;
    /**
     * Sheet of a workbook
     */
    sheet?: string;
    /**
     * Projection of coordinates that declare none, such as EPSG:27700
     */
    crs?: string;
    inputs: {
        file?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        trips?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        quotes?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        zones?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
        published?: (string | {
            /**
             * STUDY.ROLE if only a file is given
             */
            dataset?: string;
            /**
             * Stay on this version
             */
            version?: number;
            /**
             * For "modeshare run", which puts it as a version of the dataset. A server never reads it.
             */
            file?: string;
        });
    };
    /**
     * Seed of everything random (default: 1)
     */
    seed?: number;
    /**
     * Assumptions of the model, by their names in the report
     */
    assume?: {
        /**
         * A number or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * The indexes (default: those that suit the data)
     */
    method?: (string | ("unit-value" | "laspeyres" | "paasche" | "fisher" | "tornqvist" | "jevons" | "geks" | "geks-tornqvist" | "time-product-dummy" | "geary-khamis" | "hedonic" | "fe-price" | "fe-quality" | "learning" | "paper")[]);
    /**
     * Chain the bilateral indexes
     */
    chain?: boolean;
    /**
     * Periods in a rolling window, for the multilateral indexes
     */
    window?: number;
    /**
     * How windows are joined (default: mean)
     */
    splice?: ("mean" | "movement" | "window" | "half");
    /**
     * What dates are grouped into (default for trips: week)
     */
    period?: ("day" | "week" | "month" | "quarter" | "year");
    /**
     * Columns that say what a buyer gets
     */
    characteristics?: (string[] | string);
    /**
     * Columns that move the price and are not quality
     */
    pricing?: (string[] | string);
    /**
     * For trips: modes, or modes between two zones
     */
    products?: ("mode" | "pair");
    /**
     * From a time block's name to its hours, such as Mon-Fri 7-10
     */
    block?: {
        [k: string]: string;
    };
    /**
     * From a file, a base number or a service, to its name
     */
    service?: {
        [k: string]: string;
    };
    /**
     * From a file to the share of all trips that it holds
     */
    sampleRate?: {
        /**
         * A share or a percentage
         */
        [k: string]: string | number;
    };
    /**
     * For learning: the product whose quality is known (default: a taxi)
     */
    reference?: string;
    /**
     * For learning: all who could buy, in an hour for trips and else in a period
     */
    marketSize?: number;
    /**
     * Compute every period anew, whatever was published
     */
    revise?: boolean;
    /**
     * Other settings on the same inputs, by name
     */
    scenarios?: {
        [k: string]: {
            /**
             * Seed of everything random (default: 1)
             */
            seed?: number;
            /**
             * Assumptions of the model, by their names in the report
             */
            assume?: {
                /**
                 * A number or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * The indexes (default: those that suit the data)
             */
            method?: (string | ("unit-value" | "laspeyres" | "paasche" | "fisher" | "tornqvist" | "jevons" | "geks" | "geks-tornqvist" | "time-product-dummy" | "geary-khamis" | "hedonic" | "fe-price" | "fe-quality" | "learning" | "paper")[]);
            /**
             * Chain the bilateral indexes
             */
            chain?: boolean;
            /**
             * Periods in a rolling window, for the multilateral indexes
             */
            window?: number;
            /**
             * How windows are joined (default: mean)
             */
            splice?: ("mean" | "movement" | "window" | "half");
            /**
             * What dates are grouped into (default for trips: week)
             */
            period?: ("day" | "week" | "month" | "quarter" | "year");
            /**
             * Columns that say what a buyer gets
             */
            characteristics?: (string[] | string);
            /**
             * Columns that move the price and are not quality
             */
            pricing?: (string[] | string);
            /**
             * For trips: modes, or modes between two zones
             */
            products?: ("mode" | "pair");
            /**
             * From a time block's name to its hours, such as Mon-Fri 7-10
             */
            block?: {
                [k: string]: string;
            };
            /**
             * From a file, a base number or a service, to its name
             */
            service?: {
                [k: string]: string;
            };
            /**
             * From a file to the share of all trips that it holds
             */
            sampleRate?: {
                /**
                 * A share or a percentage
                 */
                [k: string]: string | number;
            };
            /**
             * For learning: the product whose quality is known (default: a taxi)
             */
            reference?: string;
            /**
             * For learning: all who could buy, in an hour for trips and else in a period
             */
            marketSize?: number;
            /**
             * Compute every period anew, whatever was published
             */
            revise?: boolean;
        };
    };
});
