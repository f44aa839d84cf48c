import { boundary } from './boundary.js';
import { extraTerm } from './extra-term.js';
import { initial } from './initial.js';
import { none } from './none.js';
import { output } from './output.js';
import { region } from './region.js';
import { roundOff } from './round-off.js';
import type { Rule } from './rule.js';
import { scheme } from './scheme.js';
import { solver } from './solver.js';
import { term } from './term.js';
import { time } from './time.js';

/** In the order in which they are tried. Each may take it that those before it found nothing. */
export const RULES: Rule[] = [none, roundOff, output, solver, initial, term, extraTerm, region, boundary, time, scheme];
