export { profile } from '../run/costs.js';
