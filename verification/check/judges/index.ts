import { bound } from './bound.js';
import { diagnose } from './diagnose.js';
import { gci } from './gci.js';
import { golden } from './golden.js';
import { order } from './order.js';

/** Each is a key of a check. They are judged in this order. */
export const JUDGES = { order, diagnose, gci, bound, golden };
