/** What `BikeShareSettings` and `BikeShareStudy` may hold, for flags and forms. The first of a list is its default. */
export const BIKE_SHARE_CHOICES = {
  distance: ['piecewise', 'linear', 'quadratic'],
  days: ['all', 'weekdays', 'weekends'],
  instruments: ['rings', 'inflow', 'focal', 'wide-rings', 'even-rings'],
  maxSites: 200,
} as const;
