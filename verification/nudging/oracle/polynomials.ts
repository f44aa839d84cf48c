// Fields that are polynomials in space, so that any rule of degree 7 integrates their equations exactly.

/** factor · x^powers · cos(rate·t + phase) */
export interface Monomial {
  factor: number;
  powers: number[];
  rate: number;
  phase: number;
}

export type Polynomial = Monomial[];

export function valueOf(polynomial: Polynomial, x: number[], t: number): number {
  let sum = 0;
  for (const { factor, powers, rate, phase } of polynomial) {
    let term = rate === 0 ? factor : factor * Math.cos(rate * t + phase);
    for (let axis = 0; axis < powers.length; axis++) for (let k = 0; k < powers[axis]; k++) term *= x[axis];
    sum += term;
  }
  return sum;
}

export const alongAxis = (polynomial: Polynomial, axis: number): Polynomial =>
  polynomial
    .filter(({ powers }) => powers[axis] > 0)
    .map((term) => ({
      ...term,
      factor: term.factor * term.powers[axis],
      powers: term.powers.with(axis, term.powers[axis] - 1),
    }));

export const inTime = (polynomial: Polynomial): Polynomial =>
  polynomial.map((term) => ({ ...term, factor: term.factor * term.rate, phase: term.phase + Math.PI / 2 }));

export const times = (factor: number, polynomial: Polynomial): Polynomial =>
  polynomial.map((term) => ({ ...term, factor: factor * term.factor }));

/** A waking field must be exactly zero at t = 0, which cos(π/2) is not. */
const waveText = (rate: number, phase: number, t: string): string =>
  phase === Math.PI / 2 ? `sin((${-rate})*${t})` : `cos((${rate})*${t} + (${phase}))`;

/** `x` and `t` are the texts that stand for the variables. */
export function textOf(polynomial: Polynomial, x: string[], t: string): string {
  const terms = polynomial.map(({ factor, powers, rate, phase }) =>
    [
      `(${factor})`,
      ...powers.flatMap((power, axis) => (power > 0 ? `${x[axis]}^${power}` : [])),
      ...(rate === 0 ? [] : [waveText(rate, phase, t)]),
    ].join('*'),
  );
  return terms.join(' + ') || '0';
}

/** A few terms of each degree. It is `still` in time, or `moving`, or `waking` from zero at t = 0. */
export function drawPolynomial(
  dim: number,
  degree: number,
  pace: 'still' | 'moving' | 'waking',
  random: () => number,
): Polynomial {
  return Array.from({ length: degree + 3 }, (_, k) => {
    const powers = Array<number>(dim).fill(0);
    for (let left = Math.min(k, degree); left > 0; left--) powers[Math.floor((dim * (1 + random())) / 2)]++;
    return {
      factor: random() / (1 + Math.min(k, degree)),
      powers,
      rate: pace === 'still' ? 0 : 2 + random(),
      phase: pace === 'waking' ? Math.PI / 2 : 3 * random(),
    };
  });
}

/** The sum, over each plane of two axes, of the curl of a stream function. */
export function drawSolenoidal(
  dim: number,
  degree: number,
  pace: Parameters<typeof drawPolynomial>[2],
  random: () => number,
): Polynomial[] {
  const field: Polynomial[] = Array.from({ length: dim }, () => []);
  for (let a = 0; a < (dim === 2 ? 1 : 3); a++) {
    const b = (a + 1) % dim;
    const stream = drawPolynomial(dim, degree + 1, pace, random);
    field[a].push(...alongAxis(stream, b));
    field[b].push(...times(-1, alongAxis(stream, a)));
  }
  return field;
}
