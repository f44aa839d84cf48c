export { addSquares, condense, scaleCells } from './assembly.as';
export { addCellProducts } from './cells.as';
export { addBlock, clear, subtractProduct } from './dense.as';
export { addTwo, rowErrors, simplexErrors, spread } from './errors.as';
export { eliminate, packFactors } from './front.as';
export { extendAdd, gather, lookUp, notePlaces, scatter, scatterAdd } from './indexed.as';
export { backward, forward, narrow } from './substitution.as';
export { addGathered, addRows, addSpread, addThenDot, sweep, unweigh, weigh } from './lanes.as';
