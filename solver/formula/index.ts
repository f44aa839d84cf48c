export { add, divide, multiply, negate, power, substitute, subtract } from './algebra.js';
export { compileBatch } from './batch.js';
export { differentiate } from './differentiate.js';
export { constant, dependsOn, evaluate, variable, type Expr } from './expr.js';
export { COORDINATES, navierStokesForcing } from './forcing.js';
export { parseFormula } from './parse.js';
export { separate } from './separate.js';
export { FormulaError } from './syntax.js';
