import type { Dissection } from './dissection.js';
import { planFronts, type FrontPlan, type Pattern } from './symbolic.js';
import { range } from './vector.js';

const UNSEEN = -2;

/** Which of `count` values each cell touches. */
export interface Numbering {
  count: number;
  perCell: number;
  ofCell: Int32Array;
}

/** One block of unknowns, such as a velocity component, and its equations. */
export interface Field extends Numbering {
  /** For messages. */
  name: string;
  /** Values that are given, not solved for. */
  fixed?: Uint8Array;
  /** How many of each cell's last values follow from its others (see `Prolongation`). */
  dependent?: number;
  /** A Lagrange multiplier: its size is set by the equations that it enters. */
  multiplier?: boolean;
}

/** The matrix of cell c is scale · Σₖ coefficients[c, k] · tensor[k], each tensor[k] being column-major. */
export interface CellMatrices {
  coefficients: Float64Array;
  tensor: Float64Array;
  scale?: number;
}

/** A sum of cell matrices that takes field `column` into the equations of field `row`. */
export interface Term {
  row: number;
  column: number;
  parts: readonly CellMatrices[];
}

/**
 * One block of the map P from the free unknowns to all: the dependent values of field `row` receive `forward` times
 * the independent ones of field `column`.
 */
export interface Prolongation {
  row: number;
  column: number;
  forward: CellMatrices;
  transposed: CellMatrices;
}

/**
 * Numbers the unknowns once. A full vector holds the fields one after another; a local vector does the same for one
 * cell; a free vector holds only what is neither fixed nor dependent.
 */
export class Layout {
  /** Where each field starts, and after the last the length, in a full vector, a local one and a free one. */
  readonly starts = [0];
  readonly localStarts = [0];
  readonly freeStarts = [0];
  readonly cells: number;
  readonly size: number;
  readonly width: number;
  /** For every local value of every cell, its place in a full vector. */
  readonly full: Int32Array;
  /** The same, but −1 in all cells except one; and −1 for dependent values. */
  readonly owned: Int32Array;
  readonly independent: Int32Array;
  /** Its place in a free vector, or −1. */
  readonly free: Int32Array;
  /** For each local value, its row in the cell's condensed matrix, or −1 if it is dependent. */
  readonly kept: Int32Array;
  readonly pattern: Pattern;
  /** The places in a full vector of the free unknowns, and of the fixed values. */
  readonly freePlaces: Int32Array;
  readonly fixedPlaces: Int32Array;
  private fronts?: FrontPlan;

  constructor(
    readonly fields: readonly Field[],
    private readonly dissection: Dissection,
    readonly prolongations: readonly Prolongation[] = [],
  ) {
    fields.forEach(({ count, perCell }, f) => {
      this.starts.push(this.starts[f] + count);
      this.localStarts.push(this.localStarts[f] + perCell);
    });
    const cells = dissection.order.length;
    const width = this.localStarts[fields.length];
    this.cells = cells;
    this.width = width;
    this.size = this.starts[fields.length];
    [this.full, this.owned, this.independent, this.free] = range(4).map(() => new Int32Array(cells * width).fill(-1));
    let keptWidth = 0;
    const kept = fields.flatMap(({ perCell, dependent = 0 }) =>
      range(perCell).map((k) => (k < perCell - dependent ? keptWidth++ : -1)),
    );
    this.kept = new Int32Array(kept);
    this.pattern = { size: 0, width: keptWidth, unknowns: new Int32Array(cells * keptWidth) };
    const places = { free: [], fixed: [] };
    fields.forEach((_, f) => this.numberField(f, dissection.order, places));
    this.freePlaces = new Int32Array(places.free);
    this.fixedPlaces = new Int32Array(places.fixed);
    this.pattern.size = places.free.length;
  }

  get plan(): FrontPlan {
    return (this.fronts ??= planFronts(this.pattern, this.dissection));
  }

  /** The field that holds a place of a full vector. */
  fieldAt(place: number): Field {
    return this.fields[this.starts.findLastIndex((start) => start <= place)];
  }

  /** One field of a full vector, as a view. */
  field(vector: Float64Array, index: number): Float64Array {
    return vector.subarray(this.starts[index], this.starts[index + 1]);
  }

  /** Free unknowns are numbered in the order of the dissection, which keeps those of a front together in memory. */
  private numberField(f: number, order: Int32Array, places: Record<'free' | 'fixed', number[]>): void {
    const { count, perCell, ofCell, fixed } = this.fields[f];
    const { width, pattern } = this;
    const freeNumber = new Int32Array(count).fill(UNSEEN);
    for (let i = 0; i < order.length; i++) {
      const cell = order[i];
      for (let k = 0; k < perCell; k++) {
        const value = ofCell[cell * perCell + k];
        const place = this.starts[f] + value;
        const local = cell * width + this.localStarts[f] + k;
        const kept = this.kept[this.localStarts[f] + k];
        if (freeNumber[value] === UNSEEN) {
          this.owned[local] = place;
          if (fixed?.[value]) places.fixed.push(place);
          const isFree = kept >= 0 && !fixed?.[value];
          freeNumber[value] = isFree ? places.free.length : -1;
          if (isFree) places.free.push(place);
        }
        this.full[local] = place;
        if (kept < 0) continue;
        this.independent[local] = place;
        this.free[local] = freeNumber[value];
        pattern.unknowns[cell * pattern.width + kept] = freeNumber[value];
      }
    }
    this.freeStarts.push(places.free.length);
  }
}
