import { SURGE_TRIPS } from '@modeshare/price-index';
import { numberRole, textRole, type Roles } from '@modeshare/tables';

export const PERIOD_ROLES: Roles = {
  period: textRole(
    'date time month_year year_month year_week time_period period_id week_start week_of week_ending ref_date t',
  ),
  week: textRole('iso_week week_number wk'),
  month: textRole('mon'),
  quarter: textRole('qtr'),
  day: textRole('day_of_month'),
  year: textRole('yr iso_year financial_year fiscal_year fy'),
};

export const SALES_ROLES: Roles = {
  ...PERIOD_ROLES,
  product: {
    ...textRole(
      'product_id prod_id prod item item_id sku gtin ean upc barcode mode service license_class licence_class good id',
    ),
    required: true,
  },
  block: textRole('time_block'),
  outlet: textRole('outlet_id ret_id retailer retailer_id store store_id store_code store_code_uc shop shop_id branch'),
  price: {
    ...numberRole('prices unit_price unit_value fare mean_fare avg_fare average_fare avg_price p'),
    least: 0,
    mayHaveCodes: true,
  },
  spending: { ...numberRole('expenditure revenue turnover sales_value sales value farebox farebox_per_day'), least: 0 },
  quantity: {
    ...numberRole('move movement units_sold quantities qty units volume trips trips_per_day rides q'),
    mayHaveCodes: true,
    least: 0,
  },
  /** How many units the price is for. */
  bundle: { ...numberRole('bundle_size bundle_qty price_qty price_multiplier prmult'), least: 0 },
  'market-size': { ...numberRole('market travellers travelers'), least: 0 },
};

/** Those that are used unless the user names others. */
export const CHARACTERISTIC_ROLES: Roles = {
  distance: numberRole('trip_distance distance_km distance_mi km miles'),
  duration: numberRole('trip_duration duration_min minutes'),
  wait: numberRole('wait_time wait_min wait_minutes'),
  [SURGE_TRIPS]: numberRole('surge_rides'),
};
export const PRICING_ROLES: Roles = { multiplier: numberRole('surge surge_multiplier adjusted_multiplier') };

export const PRICE_ROLES: Roles = { ...SALES_ROLES, ...CHARACTERISTIC_ROLES, ...PRICING_ROLES };
