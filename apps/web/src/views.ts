import type { Report } from '@modeshare/contracts';
import { assignView } from './assign/assign-view.js';
import { backtestView } from './backtest/backtest-view.js';
import { bikeShareView } from './bike-share/bike-share-view.js';
import { calibrateView } from './calibrate/calibrate-view.js';
import { fuelView } from './fuel/fuel-view.js';
import { impactView } from './impact/impact-view.js';
import type { View } from './page.js';
import { planView } from './plan/plan-view.js';
import { indexView } from './price-index/index-view.js';
import { regressView } from './regress/regress-view.js';
import { rideHailView } from './ride-hail/ride-hail-view.js';

export function viewOf({ body, warnings }: Report): View {
  switch (body.kind) {
    case 'plan':
      return planView(body, warnings);
    case 'assign':
      return assignView(body, warnings);
    case 'calibrate':
      return calibrateView(body, warnings);
    case 'backtest':
      return backtestView(body, warnings);
    case 'impact':
      return impactView(body, warnings);
    case 'bikeshare':
      return bikeShareView(body, warnings);
    case 'ridehail':
      return rideHailView(body, warnings);
    case 'fuel':
      return fuelView(body, warnings);
    case 'index':
      return indexView(body, warnings);
    case 'regress':
      return regressView(body, warnings);
  }
}
