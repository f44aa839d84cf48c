// The bugs. Each edits the equation that the solver codes, or sets a hook that the solver calls as it works.
import type { Drawn, Model, Point } from './draw.js';
import type { Random } from './random.js';

export const CAUSES = [
  'none',
  'output',
  'solver',
  'initial',
  'term',
  'extra-term',
  'region',
  'boundary',
  'time',
  'scheme',
] as const;
export type Cause = (typeof CAUSES)[number];

/** In the formulas of `model`, h is the size of a cell. */
export interface Bug {
  model?: Partial<Model>;
  /** The meshes on which it shows, where the usual ones are too coarse. */
  ladder?: number[];
  /** What a diagnosis should blame: the text of a side, or some text of a term. */
  blames?: string;
  /** By how many cells the coefficients or the forcing are taken off their place. */
  coefficientShift?: number;
  forcingShift?: number;
  /** Factors on the flux and on the load, as they are assembled. */
  material?(at: Point): number;
  load?(at: Point, cells: number): number;
  /** The datum of one side is factor·g + offset, with g taken `shift` cells inside, and at t = 0 if it is frozen. */
  boundary?: { side: number; factor?: number; offset?: number; shift?: number; isFrozen?: boolean };
  /** Formulas for the value and the velocity at the start. */
  start?: { value?: string; velocity?: string };
  /** The part that is taken at the old time level. */
  lags?: 'forcing' | keyof Model['terms'];
  stepping?: 'backward Euler' | 'first step without acceleration';
  iteration?: { tolerance?: number; limit?: number };
  isSingle?: boolean;
  output?: { factor?: number; offset?: number; shift?: number; isEarly?: boolean };
}

/** False where the problem has no room for the bug. */
type Planter = (drawn: Drawn, random: Random) => Bug | false | undefined;

const sizeOf = ({ model }: Drawn): number => Number(/^([\d.]+)\*\(.*\)$/.exec(model.definitions.u)?.[1] ?? 1);
const isUnsteady = ({ stepper }: Drawn): boolean => stepper !== 'steady';
const varies = (text = ''): boolean => /\b[xyz]\b/.test(text);
const slip = ({ pick, between }: Random): number => pick(0.5, 2, between(0.7, 0.95), between(1.05, 1.4));
const withTerms = ({ model }: Drawn, terms: Model['terms'], blames?: string): Bug => ({
  model: { terms: { ...model.terms, ...terms } },
  blames,
});
const redefined = ({ model }: Drawn, changes: Record<string, string>, blames?: string): Bug => ({
  model: { definitions: { ...model.definitions, ...changes } },
  blames,
});
const extra = (drawn: Drawn, text: string): Bug =>
  withTerms(drawn, { extra: drawn.unknowns.map((name) => text.replace('#', name)) });
const viscous = ({ model, unknowns }: Drawn, viscosity: string): Bug => ({
  model: { flux: model.flux.map((flux, k) => `${flux} + ${viscosity}*grad(${unknowns[k]})`) },
});

function scaled(drawn: Drawn, random: Random, name: keyof Model['terms']): Bug | undefined {
  const factor = random.pick(0, -1, slip(random), slip(random));
  const texts = drawn.model.terms[name]?.map((text, k) => (k === 0 ? `(${factor})*(${text})` : text));
  return (
    texts && withTerms(drawn, { [name]: texts }, drawn.family === 'coupled' ? undefined : drawn.model.terms[name]?.[0])
  );
}

/** A factor inside a box that holds 3% to 5% of the domain. */
function inBlock({ dim, lengths }: Drawn, { between }: Random, factor: number): (at: Point) => number {
  const width = between(0.03, 0.05) ** (1 / dim);
  const corner = lengths.map(() => between(0.2, 0.8 - width));
  return (at) =>
    corner.every((low, axis) => Math.abs(at[axis] / lengths[axis] - low - width / 2) < width / 2) ? factor : 1;
}

function onSide(
  { dim, lengths, fluxSides }: Drawn,
  { pick }: Random,
  isFlux: boolean,
  change: Partial<Bug['boundary']>,
): Bug | false {
  const sides = [...Array(2 * dim).keys()].filter((side) => fluxSides.includes(side) === isFlux);
  const side = pick(...sides);
  return (
    sides.length > 0 && {
      boundary: { side, ...change },
      blames: `${'xyz'[side >> 1]} = ${(side % 2) * lengths[side >> 1]}`,
    }
  );
}

const bump = ({ lengths }: Drawn): string =>
  lengths.map((length, axis) => `sin(pi*${'xyz'[axis]}/${length})`).join('*');

export const BUGS: Record<Cause, Record<string, Planter>> = {
  none: {
    plain: () => ({}),
    'pure Neumann': (d) => d.isPureNeumann && {},
    'a distorted mesh with fluxes': (d) => d.distortion > 0 && d.fluxSides.length > 0 && {},
    'only the last time': (d) => isUnsteady(d) && !d.savesAll && {},
    'saved in single precision': (d) => d.savesSingle && {},
    'a viscosity of order h²': (d, r) => viscous(d, `${r.between(0.2, 2)}*h^2`),
  },
  output: {
    'another unit': (_, r) => ({ output: { factor: r.pick(100, 1000, 0.001, 0.3048, 9.81, -1) } }),
    'an offset': (d, r) =>
      d.family !== 'elasticity' && { output: { offset: r.pick(273.15, -273.15, r.signed(0.1, 2) * sizeOf(d)) } },
    'coordinates off by half a cell': (_, r) => ({ output: { shift: r.pick(-0.5, 0.5) } }),
    'written a step early': (d) => isUnsteady(d) && { output: { isEarly: true } },
  },
  solver: {
    'a loose tolerance': (_, r) => ({ iteration: { tolerance: 10 ** -r.between(1.5, 3.5) } }),
    'too few iterations': (d, r) => ({
      iteration: { limit: Math.ceil(r.between(0.3, 1) * d.ladder[isUnsteady(d) ? 0 : 1]) },
    }),
    'single precision': (d, r) =>
      d.dim === 1 && !isUnsteady(d) && { isSingle: true, ladder: r.pick([100, 200, 400], [250, 500, 1000]) },
  },
  initial: {
    'a start from zero': (d) => isUnsteady(d) && { start: { value: '0*#' } },
    'a wrong amplitude': (d, r) => isUnsteady(d) && { start: { value: `${slip(r)}*#` } },
    'a wrong mode': (d, r) =>
      isUnsteady(d) &&
      d.family !== 'elasticity' && { start: { value: `# + (${r.signed(0.05, 0.5) * sizeOf(d)})*${bump(d)}` } },
    'a wrong velocity': (d, r) =>
      d.stepper === 'Newmark' && { start: { velocity: `(${r.pick(0, 0, -1, slip(r))})*dt(#)` } },
  },
  term: {
    'a factor on diffusion': (d, r) => ({
      model: { flux: d.model.flux.with(0, `${slip(r)}*(${d.model.flux[0]})`) },
      blames: 'div(',
    }),
    'a factor on convection': (d, r) => scaled(d, r, 'convection'),
    'a factor on reaction': (d, r) => scaled(d, r, 'reaction'),
    'a factor on the mass': (d, r) =>
      isUnsteady(d) && { model: { [d.model.inertia ? 'inertia' : 'capacity']: slip(r) }, blames: 'dt(' },
    'a factor on the forcing'(d, r) {
      const factor = r.pick(-1, slip(r), slip(r));
      return d.isForced && { load: () => factor };
    },
    'swapped Lamé constants': (d) =>
      d.family === 'elasticity' && redefined(d, { mu: d.model.definitions.lam, lam: d.model.definitions.mu }),
    'a missing transpose': (d, r) =>
      d.family === 'elasticity' && { model: { flux: [`${r.pick(1, 2)}*mu*grad(u) + lam*div(u)*I`] } },
    'plane stress for plane strain'(d) {
      const { mu, lam } = d.model.definitions;
      return d.family === 'elasticity' && d.dim === 2 && redefined(d, { lam: `2*${lam}*${mu}/(${lam} + 2*${mu})` });
    },
    'a coupling of the wrong sign': (d) =>
      d.family === 'coupled' && redefined(d, { g: `-${d.model.definitions.g}` }, 'g*'),
    // −k·Δu = −div(k grad u) + grad k·grad u
    'k outside the divergence': (d) =>
      d.family === 'scalar' &&
      varies(d.model.definitions.k) &&
      withTerms(d, { extra: ['dot(grad(k), grad(u))'] }, 'div('),
  },
  'extra-term': {
    'leftover damping': (d, r) => d.stepper === 'Newmark' && { model: { capacity: r.between(0.1, 2) } },
    'leftover mass': (d, r) => !d.model.terms.reaction && extra(d, `${r.between(0.2, 3)}*#`),
    'leftover drift': (d, r) =>
      !d.model.terms.convection && extra(d, `(${r.signed(0.2, 2)})*d${'xyz'[r.pick(...d.lengths.keys())]}(#)`),
    'leftover viscosity': (d, r) =>
      d.family === 'scalar' && varies(d.model.definitions.k) && viscous(d, `${r.between(0.05, 0.5)}`),
  },
  region: {
    'a block of another material': (d, r) => ({ material: inBlock(d, r, r.pick(0.1, 0.5, 2, 10)) }),
    'a block with the wrong source': (d, r) => d.isForced && { load: inBlock(d, r, r.pick(0, -1, 2)) },
    'a seam between ranks'(d, r) {
      const [axis, factor] = [r.pick(...d.lengths.keys()), r.pick(0.5, 2)];
      const load = (at: Point, cells: number): number =>
        Math.abs(at[axis] / d.lengths[axis] - 0.5) < 0.3 / cells ? factor : 1;
      return d.isForced && d.method !== 'volumes' && (d.method === 'elements' || d.distortion === 0) && { load };
    },
  },
  boundary: {
    'a wrong value': (d, r) =>
      onSide(d, r, false, r.pick({ factor: 0 }, { factor: slip(r) }, { offset: r.signed(0.02, 0.5) * sizeOf(d) })),
    'a value taken inside': (d, r) => onSide(d, r, false, { shift: r.pick(0.5, 1) }),
    'a wrong flux': (d, r) => onSide(d, r, true, { factor: r.pick(0, -1, slip(r)) }),
    'a flux taken inside': (d, r) => onSide(d, r, true, { shift: r.pick(0.5, 1) }),
    'data that are never updated': (d, r) => isUnsteady(d) && onSide(d, r, r.chance(0.3), { isFrozen: true }),
  },
  time: {
    'a source at the old level': (d) => isUnsteady(d) && d.isForced && { lags: 'forcing' },
    'a term at the old level'(d, r) {
      const lags = r.pick<keyof Model['terms']>('convection', 'reaction');
      return isUnsteady(d) && d.model.terms[lags] && { lags };
    },
    'backward Euler': (d) => isUnsteady(d) && { stepping: 'backward Euler' },
    'a poor first step': (d) => d.stepper === 'Newmark' && { stepping: 'first step without acceleration' },
  },
  scheme: {
    // Upwinding is the central scheme with the viscosity |b|·h/2 along each axis.
    upwinding(d) {
      const text = d.model.terms.convection?.[0] ?? '';
      const speeds = d.lengths.map((_, axis) =>
        text.startsWith('dot') ? `abs(b${axis + 1})` : axis === 0 ? 'abs(b)' : '0',
      );
      const rows = speeds.map((speed, i) => `[${speeds.map((_, j) => (i === j ? speed : 0)).join(', ')}]`);
      return text.includes('b') && viscous(d, `h/2*[${rows.join(', ')}]`);
    },
    'a viscosity of order h': (d, r) => viscous(d, `${r.between(0.2, 1)}*h`),
    'a coefficient at the node, not the face': (d, r) =>
      varies(d.model.definitions.k) && { coefficientShift: r.pick(-0.5, 0.5) },
    'a forcing off its place': (d, r) => d.isForced && { forcingShift: r.pick(-1, -0.5, 0.5, 1) },
  },
};
