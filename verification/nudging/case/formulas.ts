import {
  constant,
  COORDINATES,
  dependsOn,
  FormulaError,
  parseFormula,
  substitute,
  type Expr,
} from '../../../solver/formula/index.js';
import type { Case } from './case.js';
import type { KeyPath } from '../../formats/document/read.js';

/** Refuses the case, blaming one key. */
export type Refuse = (path: KeyPath, cause: string) => never;

/** A list is empty where the case has no such key. `initial` is taken at t = 0. */
export interface CaseFormulas {
  velocity: Expr[];
  pressure: Expr;
  initial: Expr[];
  omitted: Expr[];
  forcing: Expr[];
  /** The given velocities, by part. */
  boundary: Map<string, Expr[]>;
}

export function readFormulas(flowCase: Case, dim: 2 | 3, refuse: Refuse): CaseFormulas {
  const spaceTime = [...COORDINATES.slice(0, dim), 't'];
  const components = ['u1', 'u2', 'u3'].slice(0, dim);

  function formula(text: string, path: KeyPath, variables = spaceTime): Expr {
    try {
      const expr = parseFormula(text, variables);
      if (path[0] === 'initial') return substitute(expr, { t: constant(0) });
      if (flowCase.scheme !== 'steady' || !dependsOn(expr, 't')) return expr;
      return refuse(path, 'depends on t, but the scheme is steady');
    } catch (error) {
      if (error instanceof FormulaError) refuse(path, error.message);
      throw error;
    }
  }

  function field(texts: string[] | undefined, path: KeyPath, variables = spaceTime): Expr[] {
    if (texts && texts.length !== dim)
      refuse(path, `needs ${dim} components on a ${dim}D mesh, but has ${texts.length}`);
    return (texts ?? []).map((text, k) => formula(text, [...path, k], variables));
  }

  const given = Object.entries(flowCase.boundary ?? {}).flatMap(([part, condition]) =>
    typeof condition === 'object' ? [[part, field(condition.velocity, ['boundary', part, 'velocity'])] as const] : [],
  );
  return {
    forcing: field(flowCase.forcing, ['forcing']),
    boundary: new Map(given),
    velocity: field(flowCase.truth?.velocity, ['truth', 'velocity']),
    pressure: formula(flowCase.truth?.pressure ?? '0', ['truth', 'pressure']),
    initial: field(flowCase.initial, ['initial']),
    omitted: field(flowCase.omitted?.term, ['omitted', 'term'], [...spaceTime, ...components]),
  };
}
