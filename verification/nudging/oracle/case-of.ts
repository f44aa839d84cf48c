// Writes a scenario as a user would write a case, in any units and any frame, and loads it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseCase } from '../case/load.js';
import type { Case } from '../case/case.js';
import { formatGmsh } from '../../formats/gmsh/write.js';
import { noise, shuffle } from '../random/numbers.js';
import { type Polynomial, textOf } from './polynomials.js';
import { omittedTerm, plainBox, type PlainMesh, type Scenario } from './scenario.js';

export const SIDE_NAMES = ['left', 'right', 'bottom', 'top', 'back', 'front'];
/** The sides whose forces are measured. */
export const MEASURED_SIDES = [3, 2];

/** The case has its point x at shift + length·(mirror x), and its time t at time·t − delay. */
export interface Frame {
  length: number;
  time: number;
  shift: number;
  /** 1 or −1 for each axis. */
  mirror: number[];
  /** Points, cells and corners are shuffled by this variant. */
  renumbering?: number;
  delay?: number;
}

export const OWN_FRAME: Frame = { length: 1, time: 1, shift: 0, mirror: [1, 1, 1] };

function meshText(
  { points, cells }: PlainMesh,
  lengths: number[],
  place: (point: number[]) => number[],
  renumbering?: number,
): string {
  const random = noise(renumbering ?? 0);
  const mixed = <T>(items: T[]): T[] => (renumbering === undefined ? items : shuffle(items, random));
  const order = mixed([...points.keys()]);
  const facets = cells.flatMap((cell) => cell.map((_, k) => cell.toSpliced(k, 1)));
  const groups = SIDE_NAMES.slice(0, 2 * lengths.length).map((name, side) => ({
    names: [name],
    facets: facets
      .filter((facet) => facet.every((point) => points[point][side >> 1] === (side % 2) * lengths[side >> 1]))
      .map((facet) => facet.map((point) => order.indexOf(point))),
  }));
  const renumbered = mixed(cells).flatMap((cell) => mixed(cell).map((point) => order.indexOf(point)));
  return formatGmsh({
    dim: lengths.length as 2,
    points: Float64Array.from(order.flatMap((point) => place(points[point]))),
    cells: Int32Array.from(renumbered),
    groups,
  });
}

function keysOf(scenario: Scenario, frame: Frame, save: (name: string, text: string) => string): object {
  const { recipe, dim, n, grading, lengths, scheme, truth, cavity, cells, sensors, data, sides, dt } = scenario;
  const { length, time, shift, mirror, renumbering, delay = 0 } = frame;
  const speed = length / time;
  const place = (point: number[]): number[] => point.map((x, axis) => length * (shift + mirror[axis] * x));
  const x = lengths.map((_, axis) => `((${'xyz'[axis]}/${length} - (${shift}))*(${mirror[axis]}))`);
  const t = scheme === 'steady' ? '0' : `(t/${time} - ${delay})`;
  const scaled = (texts: string[], unit: number): string[] =>
    texts.map((text, axis) => `(${mirror[axis] * unit})*(${text})`);
  const field = (components: Polynomial[], unit: number): string[] =>
    scaled(
      components.map((component) => textOf(component, x, t)),
      unit,
    );
  const u = lengths.map((_, axis) => `(u${axis + 1}*(${mirror[axis] / speed}))`);
  const term = omittedTerm(
    recipe.omitted,
    u,
    x,
    t,
    (...terms) => terms.join(' + '),
    (factor, ...terms) => [factor, ...terms.map((each) => `(${each})`)].join('*'),
  );
  const isMoved = length !== 1 || shift !== 0 || mirror.includes(-1) || renumbering !== undefined;
  const box = (size: number, graded = 0): object => ({
    [dim === 2 ? 'square' : 'cube']: size,
    ...(graded && { grading: graded }),
  });
  const mesh =
    isMoved || (recipe.mesh === 'file' && !cavity)
      ? { gmsh: save('mesh.msh', meshText(scenario.mesh, lengths, place, renumbering)) }
      : box(n, grading);
  const coarse = (size: number): object =>
    isMoved
      ? {
          gmsh: save(
            'cells.msh',
            meshText(
              plainBox(dim, size),
              lengths.map(() => 1),
              place,
              renumbering,
            ),
          ),
        }
      : box(size);
  const named = sides.flatMap((side, k) =>
    side ? [[SIDE_NAMES[k], typeof side === 'string' ? side : { velocity: field(side, speed) }]] : [],
  );
  const header = (...more: string[]): string => [...'xyz'.slice(0, dim), ...more].join();
  const rows = data?.flatMap((row) =>
    row.values.map((values, j) =>
      [
        ...place(sensors?.[j] ?? []),
        row.t * time,
        ...lengths.map((_, axis) => (values ? mirror[axis] * speed * values[axis] : '')),
      ].join(),
    ),
  );
  const points = sensors?.map(place);
  return {
    mesh,
    element: scenario.element,
    scheme,
    ...(recipe.iterative && scenario.element === 'taylor-hood' && !cavity && { linearSolver: 'iterative' }),
    ...(cavity ? { cavity } : { viscosity: scenario.viscosity * length * speed, twin: scenario.twin }),
    ...(scheme !== 'steady' && {
      time: {
        end: scenario.steps * dt * time,
        ...(recipe.fine ? { dt: dt * time } : { steps: scenario.steps }),
        // It is never reached, and makes the run report its change.
        ...(cavity && { steadyTolerance: 1e-300 }),
        ...(scenario.spinUp && { spinUp: scenario.spinUp * dt * time }),
      },
    }),
    ...(truth && {
      truth: { velocity: field(truth.velocity, speed), pressure: `${speed ** 2}*(${textOf(truth.pressure, x, t)})` },
    }),
    ...(scenario.forcing && { forcing: field(scenario.forcing, speed / time) }),
    ...(scenario.initial && { initial: field(scenario.initial, speed) }),
    ...(sides.length > 0 && { boundary: { ...Object.fromEntries(named), ...(!truth && { rest: 'no-slip' }) } }),
    ...((scenario.omega || scenario.extraViscosity) && {
      omitted: {
        ...(scenario.omega && { omega: scenario.omega / time, term: scaled(term, speed) }),
        ...(scenario.extraViscosity && { viscosity: scenario.extraViscosity * length * speed }),
      },
    }),
    nudging: {
      ...(scenario.chi === 'adaptive' ? { chi: 'adaptive', interval: 2, alpha: 0.4 } : { chi: scenario.chi / time }),
      sample: recipe.sample,
      ...(cells && { cells: cells === 'same' ? mesh : coarse(cells) }),
      ...(rows && { data: save('data.csv', [header('t', ...['u1', 'u2', 'u3'].slice(0, dim)), ...rows].join('\n')) }),
      ...(points && !rows && { sensors: recipe.fine ? points : save('sensors.csv', [header(), ...points].join('\n')) }),
      ...(sensors && { holdOut: [2] }),
      ...(scenario.sigma && { noise: { sigma: scenario.sigma * speed, seed: recipe.variant } }),
    },
    pressurePenalty: scenario.penalty / (time * speed ** 2),
    measure: { forces: MEASURED_SIDES.map((side) => SIDE_NAMES[side]), probes: scenario.probes.map(place) },
  };
}

/** The case's files last only as long as `use`. */
export function withCase<T>(scenario: Scenario, frame: Frame, use: (flowCase: Case) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-'));
  const save = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return name;
  };
  try {
    return use(parseCase(keysOf(scenario, frame, save), 'the random case', folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
