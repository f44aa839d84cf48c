// A random problem, with or without one mistake: dt(u) − div(k grad u) + b·grad u + c·uᵐ = f on a box.

export type Method = 'elements' | 'differences' | 'volumes';
export type TermName = 'time' | 'diffusion' | 'convection' | 'reaction';

export type Mistake =
  | { cause: 'none' }
  | { cause: 'term'; term: TermName | 'forcing'; factor: number }
  | { cause: 'boundary'; side: number; kind: 'scaled' | 'shifted' | 'misplaced' }
  | { cause: 'scheme'; kind: 'upwind' | 'forcing misplaced' | 'coefficient misplaced' | 'euler' };

export interface Drawn {
  dim: number;
  method: Method;
  lengths: number[];
  /** Cells along each axis, on each level. */
  ladder: number[];
  /** Elements may be moved at random and have a hole; a lattice may be stretched. */
  jitter: number;
  hasHole: boolean;
  /** Side 2·axis is the low end, and 2·axis + 1 the high one. */
  fluxSide?: number;
  terms: TermName[];
  power: 1 | 3;
  pde: string;
  definitions: string[];
  mistake: Mistake;
}

/** Mulberry32. */
export function generator(seed: number): () => number {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const CAUSES = ['none', 'term', 'boundary', 'scheme'] as const;
const LADDERS = [[16, 32, 64], [12, 24, 48], [6, 12, 24]]; // prettier-ignore

export function draw(seed: number, cause: Mistake['cause']): Drawn {
  const random = generator(seed);
  const pick = <T>(...items: T[]): T => items[Math.floor(random() * items.length)];
  const between = (low: number, high: number): number => Number((low + (high - low) * random()).toFixed(2));
  const signed = (low: number, high: number): string => `(${pick(1, -1) * between(low, high)})`;
  const dim = pick(1, 2, 2, 2, 2, 2, 3, 3, 3);
  const axes = [...'xyz'.slice(0, dim)];
  const method = pick<Method>('elements', 'elements', 'differences', 'volumes');
  const optional = (term: TermName, share: number): TermName[] => (random() < share ? [term] : []);
  const terms: TermName[] = [
    ...optional('time', dim < 3 ? 0.25 : 0),
    'diffusion',
    ...optional('convection', 0.7),
    ...optional('reaction', 0.7),
  ];
  const has = (term: TermName): boolean => terms.includes(term);
  const power = pick<1 | 3>(1, 1, 3);
  const factor = (axis: string): string =>
    pick(
      `sin(${between(1, 3)}*${axis} + ${between(0, 3)})`,
      `cos(${between(1, 3)}*${axis} + ${between(0, 3)})`,
      `exp(${signed(0.4, 1)}*${axis})`,
    );
  const wave = axes.map(factor).join('*') + (has('time') ? `*cos(${between(1, 3)}*t + ${between(0, 1)})` : '');
  const rest = `${signed(0.3, 1)}*${axes.map((axis) => `(${axis} + ${between(0, 0.5)})^${pick(1, 2, 3)}`).join('*')}${has('time') ? '*exp(-t)' : ''}`;
  const texts = {
    time: '+ dt(u)',
    diffusion: '- div(k*grad(u))',
    convection: '+ dot(b, grad(u))',
    reaction: power === 3 ? '+ c*u^3' : '+ c*u',
  };
  const definitions = [
    `u=${wave} + ${rest}`,
    `k=${between(0.5, 2)} + ${between(0.2, 1)}*${pick(...axes)}^2 + ${between(0, 0.5)}*${pick(...axes)}`,
    `b=[${axes.map(() => `${signed(1, 3)} + ${signed(0, 1)}*${pick(...axes)}`).join(', ')}]`,
    `c=${between(1, 5)}`,
  ];
  const side = (): number => Math.floor(2 * dim * random());
  const mistakes: Record<Mistake['cause'], () => Mistake> = {
    none: () => ({ cause: 'none' }),
    term() {
      const term = pick<TermName | 'forcing'>(...terms, 'forcing');
      return {
        cause: 'term',
        term,
        factor: pick(
          0.95,
          1.05,
          0.9,
          1.2,
          0.5,
          2,
          ...(term === 'convection' ? [0, -1] : term === 'reaction' ? [0] : []),
        ),
      };
    },
    boundary: () => ({ cause: 'boundary', side: side(), kind: pick('scaled', 'shifted', 'misplaced') }),
    scheme: () => ({
      cause: 'scheme',
      kind: pick(
        'forcing misplaced',
        'coefficient misplaced',
        ...(has('convection') ? (['upwind', 'upwind'] as const) : []),
        ...(has('time') ? (['euler'] as const) : []),
      ),
    }),
  };
  return {
    dim,
    method,
    lengths: axes.map(() => between(0.8, 1.5)),
    ladder: LADDERS[dim - 1],
    jitter: pick(0, 0.15, 0.25),
    hasHole: method === 'elements' && dim === 2 && random() < 0.3,
    fluxSide: method !== 'differences' && random() < 0.4 ? side() : undefined,
    terms,
    power,
    pde: terms
      .map((term) => texts[term])
      .join(' ')
      .replace(/^\+ /, ''),
    definitions,
    mistake: mistakes[cause](),
  };
}
