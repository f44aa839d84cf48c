// A random problem with its exact solution, and the settings of a right second-order solver for it.
import type { Random } from './random.js';

export type Point = number[];

/** inertia·dt(dt(u)) + capacity·dt(u) − div(flux) + terms = forcing, with one formula for each unknown. */
export interface Model {
  inertia: number;
  capacity: number;
  flux: string[];
  terms: Partial<Record<'convection' | 'reaction' | 'extra', string[]>>;
  definitions: Record<string, string>;
}

export interface Drawn {
  family: 'scalar' | 'anisotropic' | 'coupled' | 'elasticity';
  unknowns: string[];
  model: Model;
  isForced: boolean;
  dim: number;
  lengths: number[];
  method: 'elements' | 'differences' | 'volumes';
  /** Cells along each axis, on each level. There are as many time steps. */
  ladder: number[];
  /** Elements are moved at random by this share of a cell, and a lattice is stretched. */
  distortion: number;
  hasHole: boolean;
  /** Side 2·axis is the low end, and 2·axis + 1 the high one. The other sides have given values. */
  fluxSides: number[];
  /** The solver sets the mean to 0. */
  isPureNeumann: boolean;
  stepper: 'steady' | 'Crank–Nicolson' | 'BDF2' | 'Newmark';
  end: number;
  savesAll: boolean;
  savesSingle: boolean;
}

const LADDERS = [[20, 40, 80], [12, 24, 48], [8, 12, 18]]; // prettier-ignore

export const definitionsOf = ({ definitions }: Model): string[] =>
  Object.entries(definitions).map(([name, text]) => `${name}=${text}`);

export function pdeOf({ unknowns, model: { inertia, capacity, flux, terms } }: Drawn): string[] {
  return unknowns.map((name, k) => {
    const rate = inertia ? `dt(dt(${name})) ` : capacity ? `dt(${name}) ` : '';
    return [`${rate}- div(${flux[k]})`, ...Object.values(terms).map((texts) => texts[k])].join(' + ');
  });
}

function manufactured({ pick, between, signed }: Random, axes: string[], isUnsteady: boolean): string {
  const factors = axes.map((axis) =>
    pick(
      `sin(${between(1, 3)}*${axis} + ${between(0, 3)})`,
      `cos(${between(1, 3)}*${axis})`,
      `exp(${signed(0.4, 1)}*${axis})`,
    ),
  );
  const powers = axes.map((axis) => `(${axis} + ${between(0, 0.5)})^${pick(1, 2, 3)}`);
  if (isUnsteady) factors.push(`cos(${between(1, 4)}*t + ${between(0, 1)})`);
  if (isUnsteady) powers.push(pick('exp(-t)', '(1 + t)', 'sin(2*t + 1)'));
  return `${factors.join('*')} ${pick('+', '-')} ${between(0.3, 1)}*${powers.join('*')}`;
}

/** A solution of the scalar equation without forcing, for constant k and c and a wind b along x. */
function mode({ between, signed }: Random, axes: string[], model: Model, [k, b, c]: number[], root: number): string {
  const isSteady = !model.inertia && !model.capacity;
  const waves = axes.map((_, axis) => (isSteady && axis === 0 ? 0 : signed(1, 3)));
  const phase = [...axes.map((axis, j) => `(${waves[j]})*${axis}`), between(0, 3)].join(' + ');
  const rate = k * Math.hypot(...waves) ** 2 + c;
  if (model.inertia) return `cos(${phase})*cos(${Math.sqrt(rate)}*t + ${between(0, 3)})`;
  if (model.capacity) return `exp(-${rate}*t)*cos(${phase} - (${b * waves[0]})*t)`;
  const growth = (b + root * Math.sqrt(b * b + 4 * k * rate)) / (2 * k);
  return `exp(${growth}*(x - ${Number(growth > 0)}))*cos(${phase})`;
}

export function drawProblem(random: Random): Drawn {
  const { pick, chance, between, signed } = random;
  const family = pick<Drawn['family']>(
    'scalar',
    'scalar',
    'scalar',
    'scalar',
    'anisotropic',
    'coupled',
    'coupled',
    'elasticity',
    'elasticity',
  );
  const isTensor = family === 'anisotropic' || family === 'elasticity';
  const dim = isTensor ? pick(2, 2, 2, 2, 3) : pick(1, 1, 2, 2, 2, 2, 3);
  const axes = [...'xyz'.slice(0, dim)];
  const timeOrder = family === 'elasticity' ? pick(0, 0, 0, 2) : pick(0, 0, 0, 0, 1, 1, 1, 2);
  const isForced = family !== 'scalar' || chance(0.7);
  const isPureNeumann = timeOrder === 0 && isForced && family === 'scalar' && chance(0.3);
  const solution = (): string => manufactured(random, axes, timeOrder > 0);
  const coefficient = (): string =>
    pick(
      `${between(0.3, 2)}`,
      `${between(0.5, 2)} + ${between(0.2, 1)}*${pick(...axes)}^2`,
      `exp(${signed(0.3, 1)}*${pick(...axes)})`,
    );

  const model: Model = {
    inertia: Number(timeOrder === 2),
    capacity: Number(timeOrder === 1),
    flux: ['k*grad(u)'],
    terms: {},
    definitions: {},
  };
  const { terms, definitions } = model;
  const hasWind = timeOrder < 2 && !isPureNeumann && chance(0.6);
  const hasReaction = !isPureNeumann && chance(0.6);
  if (family === 'elasticity') {
    model.flux = ['mu*(grad(u) + transpose(grad(u))) + lam*div(u)*I'];
    if (chance(0.5)) model.flux = ['2*mu*sym(grad(u)) + lam*div(u)*I'];
    Object.assign(definitions, {
      u: `[${axes.map(solution).join(', ')}]`,
      mu: `${between(0.5, 1.2)}`,
      lam: `${between(1.5, 4)}`,
    });
  } else if (family === 'coupled') {
    model.flux = ['k*grad(u)', 'd*grad(v)'];
    terms.reaction = pick(['c*u - a*v', 'c*v - g*u'], ['c*u + a*u*v', 'c*v - g*u^2'], ['c*u^3 + a*v', 'c*v - g*u']);
    Object.assign(definitions, { u: solution(), v: solution(), k: coefficient(), d: coefficient() });
    Object.assign(definitions, { c: `${between(2, 4)}`, a: `${between(0.5, 1)}`, g: `${between(1.2, 2)}` });
  } else if (!isForced) {
    const constants = [
      timeOrder === 1 ? between(0.05, 0.3) : between(0.5, 2),
      hasWind ? signed(0.5, 2) : 0,
      hasReaction ? between(0.5, 3) : 0,
    ];
    definitions.u = [1, -1]
      .map((root) => `${between(0.5, 1.5)}*${mode(random, axes, model, constants, root)}`)
      .join(' + ');
    definitions.k = `${constants[0]}`;
    if (hasWind) [terms.convection, definitions.b] = [['b*dx(u)'], `${constants[1]}`];
    if (hasReaction) [terms.reaction, definitions.c] = [['c*u'], `${constants[2]}`];
  } else {
    const shear = signed(0.2, 0.45);
    const rows = axes.map((_, i) => `[${axes.map((_, j) => (i === j ? between(1, 2) : shear)).join(', ')}]`);
    Object.assign(definitions, { u: solution(), k: isTensor ? `[${rows.join(', ')}]` : coefficient() });
    if (hasWind) terms.convection = [pick('dot(b, grad(u))', 'dot(b, grad(u))', 'u*dx(u)')];
    if (terms.convection?.[0].includes('b'))
      definitions.b = `[${axes.map(() => `${signed(1, 3)} + ${between(0, 1)}*${pick(...axes)}`).join(', ')}]`;
    if (hasReaction) [terms.reaction, definitions.c] = [[pick('c*u', 'c*u', 'c*u^3')], `${between(1, 5)}`];
    // Units in which the solution is far from 1, as a pressure in pascals or a displacement in metres is.
    if (!/\^3|u\*dx/.test(Object.values(terms).join()) && chance(0.25))
      definitions.u = `${pick(1e-3, 1e3, 1e5)}*(${definitions.u})`;
  }

  const method = pick<Drawn['method']>('elements', 'differences', isTensor ? 'elements' : 'volumes');
  const sides = [...Array(2 * dim).keys()];
  const fixedSide = pick(...sides);
  const hasFluxes = chance(0.5);
  return {
    family,
    unknowns: family === 'coupled' ? ['u', 'v'] : ['u'],
    model,
    isForced,
    dim,
    lengths: axes.map(() => pick(1, between(0.8, 1.5))),
    method,
    ladder: LADDERS[dim - 1],
    distortion: pick(0, 0, 0.1, 0.2),
    hasHole: method === 'elements' && dim === 2 && !isPureNeumann && chance(0.2),
    fluxSides: sides.filter((side) => isPureNeumann || (hasFluxes && side !== fixedSide && chance(0.5))),
    isPureNeumann,
    stepper: (['steady', pick('Crank–Nicolson', 'BDF2'), 'Newmark'] as const)[timeOrder] as Drawn['stepper'],
    end: pick(0.4, 0.5, 0.8, 1),
    savesAll: timeOrder > 0 && chance(0.5),
    savesSingle: chance(0.1),
  };
}
