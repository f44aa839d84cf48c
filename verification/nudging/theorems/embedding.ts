// The three inequalities of Lemma 2.1: the paper's constants, the least possible ones, and a field's own ratio.
import { Points } from '../../../solver/fem/points.js';
import type { Space } from '../../../solver/fem/space.js';
import { normH1, normL2 } from '../../../solver/fem/norms.js';

/** ‖u‖_Lᵖ ≤ constant · ‖u‖^(1−θ) ‖∇u‖^θ, with θ = d(½ − 1/p). */
export interface Embedding {
  name: string;
  dim: 2 | 3;
  p: 4 | 6;
  printed: number;
  sharp: number;
}

/** ‖Q‖² of the positive radial solution of ΔQ − Q + Q³ = 0, by shooting from r = 0 with the midpoint rule. */
function groundStateMass(dim: number): number {
  const step = 1 / 1024;
  const secondDerivative = (r: number, q: number, derivative: number): number =>
    r === 0 ? (q - q ** 3) / dim : q - q * q * q - ((dim - 1) * derivative) / r;
  // Bisection on Q(0).
  let [low, high] = [1.5, 6];
  let mass = 0;
  while (high - low > 1e-10) {
    let q = (low + high) / 2;
    let derivative = 0;
    mass = 0;
    for (let r = 0; q > 0 && derivative <= 0; r += step) {
      const middle = q + (step / 2) * derivative;
      const middleDerivative = derivative + (step / 2) * secondDerivative(r, q, derivative);
      mass += step * middle * middle * (r + step / 2) ** (dim - 1);
      q += step * middleDerivative;
      derivative += step * secondDerivative(r + step / 2, middle, middleDerivative);
    }
    // Too high a start crosses zero, and too low a one turns back up.
    if (q <= 0) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return 2 * (dim - 1) * Math.PI * mass;
}

/** Q is the extremal of the L⁴ inequality (Weinstein), and Pohozaev's identities give its norms from ‖Q‖². */
const sharpL4 = (dim: number): number =>
  (4 / (4 - dim) / (dim / (4 - dim)) ** (dim / 2) / groundStateMass(dim)) ** 0.25;

/** The Sobolev constant of Aubin and Talenti. */
const SHARP_L6 = Math.cbrt(4 / Math.PI ** 2) / Math.sqrt(3);

/** The scalar constants serve for vectors too, since |∇|u|| ≤ |∇u|. */
export function embeddings(dim: 2 | 3): Embedding[] {
  if (dim === 2) return [{ name: 'L⁴ in 2D', dim, p: 4, printed: 2 ** 0.25, sharp: sharpL4(2) }];
  return [
    { name: 'L⁴ in 3D', dim, p: 4, printed: 4 / (3 * Math.sqrt(3)), sharp: sharpL4(3) },
    { name: 'L⁶ in 3D', dim, p: 6, printed: 2 / Math.sqrt(3), sharp: SHARP_L6 },
  ];
}

const exponent = ({ dim, p }: Embedding): number => dim * (1 / 2 - 1 / p);

/** The least constant that this discrete field allows. The quadrature is exact. */
export function embeddingRatio(embedding: Embedding, space: Space, components: Float64Array[]): number {
  const { p } = embedding;
  let integral = 0;
  for (const points of Points.batches(space, 2 * p)) {
    const values = components.map((component) => points.values(component));
    const squares = new Float64Array(values[0].length);
    for (const part of values) for (let i = 0; i < part.length; i++) squares[i] += part[i] * part[i];
    integral += points.integral(squares, p === 4 ? squares : squares.map((square) => square * square));
  }
  const theta = exponent(embedding);
  return integral ** (1 / p) / (normL2(space, components) ** (1 - theta) * normH1(space, components) ** theta);
}

/** The same for exp(−|x|²), and so for a Gaussian of any width. */
export function gaussianRatio(embedding: Embedding): number {
  const { dim, p } = embedding;
  return (Math.PI / p) ** (dim / (2 * p)) / ((Math.PI / 2) ** (dim / 4) * dim ** (exponent(embedding) / 2));
}
