// Samples the formulas of a case over its domain and its time range, before any solve.
import { compileBatch, COORDINATES, differentiate, substitute, type Expr } from '../../../solver/formula/index.js';
import { largest } from '../../../solver/linalg/vector.js';
import type { Case } from './case.js';
import type { KeyPath } from '../../formats/document/read.js';
import { samplePoints, type Domain } from './domain.js';
import type { CaseFormulas, Refuse } from './formulas.js';

const POINTS = 256;
const INSTANTS = 12;
/** The divergence may be this share of the terms that cancel in it, */
const RELATIVE = 1e-9;
/** plus this share of the field's largest gradient, since a term may itself be a rounded difference. */
const ROUNDING = 1e-12;

const VELOCITY = ['truth', 'velocity'];
const short = (value: number): number => Number(value.toPrecision(4));

const largestOfAll = (arrays: Float64Array[]): number => largest(arrays.map(largest));

/** The first point at which the terms of the divergence do not cancel. */
function findSource(diagonal: Float64Array[], floor: number): { point: number; divergence: number } | undefined {
  for (let point = 0; point < POINTS; point++) {
    let divergence = 0;
    let terms = 0;
    for (let i = 0; i < diagonal.length; i++) {
      divergence += diagonal[i][point];
      terms += Math.abs(diagonal[i][point]);
    }
    if (Math.abs(divergence) > RELATIVE * terms + floor) return { point, divergence };
  }
  return undefined;
}

/** Refuses a truth that is not finite or not divergence-free. No step depends on the units of x, t or u. */
export function checkTruth(flowCase: Case, formulas: CaseFormulas, domain: Domain, refuse: Refuse): void {
  const { velocity, pressure, initial, omitted } = formulas;
  const { dim } = domain;
  const names = COORDINATES.slice(0, dim);
  const components = Object.fromEntries(velocity.map((u, i) => [`u${i + 1}`, u]));
  const gradient = velocity.flatMap((u) => names.map((name) => differentiate(u, name)));
  const watched = [
    ...velocity.map((u, i): [Expr, KeyPath] => [u, [...VELOCITY, i]]),
    ...gradient.map((entry, k): [Expr, KeyPath] => [entry, [...VELOCITY, Math.floor(k / dim)]]),
    [pressure, ['truth', 'pressure']] as [Expr, KeyPath],
    ...initial.map((v, i): [Expr, KeyPath] => [v, ['initial', i]]),
    ...omitted.map((term, i): [Expr, KeyPath] => [substitute(term, components), ['omitted', 'term', i]]),
  ];
  const exprs = watched.map(([expr]) => expr);
  const batch = compileBatch(exprs, {});
  const valuesAt = (axes: Float64Array[], t: number): Float64Array[] =>
    batch({ ...Object.fromEntries(names.map((name, i) => [name, axes[i]])), t });
  const time = flowCase.scheme === 'steady' ? undefined : flowCase.time;

  for (let instant = 0; instant < INSTANTS; instant++) {
    const t = (time?.end ?? 0) * (instant === 0 ? 1 : (instant * Math.SQRT1_2) % 1);
    const axes = samplePoints(domain, instant * POINTS, POINTS);
    const at = (k: number): string =>
      [...names.map((name, i) => `${name} = ${short(axes[i][k])}`), ...(time ? [`t = ${short(t)}`] : [])].join(', ');

    const values = valuesAt(axes, t);
    values.forEach((array, i) => {
      if (Number.isFinite(largest(array))) return;
      const k = array.findIndex((value) => !Number.isFinite(value));
      const [, path] = watched[i];
      const ofGradient = i >= dim && i < dim + dim * dim;
      refuse(path, `${ofGradient ? 'its gradient ' : ''}is ${array[k]} at ${at(k)}`);
    });

    const gradientValues = values.slice(dim, dim + dim * dim);
    const width = Math.max(...axes[0]) - Math.min(...axes[0]);
    const floor = ROUNDING * (largestOfAll(gradientValues) + largestOfAll(values.slice(0, dim)) / width);
    const diagonal = names.map((_, i) => gradientValues[i * (dim + 1)]);
    const source = findSource(diagonal, floor);
    if (source)
      refuse(VELOCITY, `is not divergence-free: its divergence is ${short(source.divergence)} at ${at(source.point)}`);
  }

  if (!time || initial.length > 0) return;
  for (const t of [0, -time.end / time.steps]) {
    const startValues = valuesAt(samplePoints(domain, 0, POINTS), t).slice(0, dim);
    if (Number.isFinite(largestOfAll(startValues))) continue;
    refuse(VELOCITY, `is not finite at t = ${short(t)}, where the scheme starts; shift t, or give "initial"`);
  }
}
