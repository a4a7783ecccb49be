export { readPublished } from './published.js';
export { PRICE_ROLES, SALES_ROLES } from './roles.js';
export { describeSales, isSales, readSales } from './sales.js';
