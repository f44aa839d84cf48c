// The fields of one result at each of its times, read as they are asked for.
import type { Expr } from '../../../solver/formula/index.js';
import {
  type Column,
  type Dataset,
  distinctTimes,
  hasMesh,
  listNames,
  type Mesh,
  type Series,
} from '../../core/dataset.js';
import { lengthOf } from '../../core/deferred.js';
import { InputError } from '../../core/errors.js';
import { coordinateNamed } from '../array-axes.js';
import { type Field, fieldOf, meshOf, partsNamed, refuseCutShort } from '../field.js';
import type { MeasureOptions } from '../options.js';
import { placed, targetOf } from '../target.js';

/** A formula reads the first time, the one before and its own, and a long series need not fit in memory. */
const TIMES_KEPT = 4;

/** An array with no coordinates has values and extremes all the same. Its points have no place. */
function placeless({ source }: Dataset, parts: Column[]): Mesh {
  const none = new Int32Array(0);
  const points = new Float64Array(3 * parts[0].values.length).fill(NaN);
  const grid = { points, connectivity: none, offsets: Int32Array.of(0), types: none };
  return { kind: 'mesh', source, grid, columns: parts.map((part) => ({ ...part, axes: undefined, on: 'points' })) };
}

export class FieldHistory {
  private readonly wholes = new Map<string, Mesh | Series>();
  private readonly kept = new Map<number, { meshes: Map<Dataset, Mesh | Series>; fields: Map<string, Field> }>();

  constructor(
    readonly data: Dataset,
    private readonly options: MeasureOptions,
  ) {}

  /** Of a mesh, what lies on it. Of arrays or a table, what has more than one value and is no coordinate. */
  private get columns(): Column[] {
    const { data } = this;
    const isField = (column: Column): boolean => lengthOf(column) > 1 && !/^[xyzt]$/.test(column.name);
    return data.columns.filter((column) => (hasMesh(data) ? column.on : isField(column)));
  }

  /** Letter case counts, since a parameter h may stand beside a field H. A lone array answers to any name that is free. */
  has(name: string, isFree = false): boolean {
    return partsNamed(this.columns, name).some((part) => isFree || part.name.includes(name));
  }

  refuseName(name: string): never {
    throw new InputError(
      `${this.data.source}: has no field or value "${name}"; its fields are ${listNames(this.columns) || 'none'}`,
    );
  }

  /** The first of these names that is a field, or else any field. */
  leadAmong(names: string[]): string {
    return names.find((name) => this.has(name)) ?? this.columns.at(-1)?.name ?? this.refuseName(names[0] ?? 'u');
  }

  partOf(field: Field): Expr | undefined {
    return targetOf(field, [], this.options).part;
  }

  private meshFor(name: string): Mesh | Series {
    const { data, options } = this;
    const parts = hasMesh(data) ? [] : partsNamed(data.columns, name);
    const isPlaced = (['x', 'y', 'z', 't'] as const).some((role) => parts[0] && coordinateNamed(data, role, parts[0]));
    try {
      return meshOf(data, name, 1, placed(data, options));
    } catch (error) {
      if (isPlaced || options.grid || parts.length === 0 || !(error instanceof InputError)) throw error;
      return placeless(data, parts);
    }
  }

  private wholeOf(name: string): Mesh | Series {
    const key = hasMesh(this.data) ? '' : name;
    const whole = this.wholes.get(key) ?? this.meshFor(name);
    this.wholes.set(key, whole);
    return whole;
  }

  /** With `time`, only that one is judged. */
  timesOf(name: string): (number | undefined)[] {
    const snapshots = this.options.time === undefined ? distinctTimes(this.wholeOf(name)) : [];
    return snapshots.length > 0 ? snapshots.map(({ time }) => time) : [this.field(name, 0).time];
  }

  private slot(step: number): NonNullable<ReturnType<FieldHistory['kept']['get']>> {
    const slot = this.kept.get(step) ?? { meshes: new Map(), fields: new Map() };
    this.kept.delete(step);
    this.kept.set(step, slot);
    if (this.kept.size > TIMES_KEPT) this.kept.delete(this.kept.keys().next().value as number);
    return slot;
  }

  mesh(name: string, step: number): Mesh | Series {
    const whole = this.wholeOf(name);
    const { meshes } = this.slot(step);
    const mesh =
      meshes.get(whole) ?? (this.options.time === undefined ? distinctTimes(whole)[step]?.read() : undefined) ?? whole;
    meshes.set(whole, mesh);
    return mesh;
  }

  field(name: string, step: number): Field {
    const { fields } = this.slot(step);
    const options = { ...this.options, grid: undefined, at: hasMesh(this.data) ? this.options.at : undefined };
    const field = fields.get(name) ?? fieldOf(this.mesh(name, step), name, undefined, options);
    refuseCutShort(field);
    fields.set(name, field);
    return field;
  }
}
