// The ways in which an equation may be wrong. Each is a part of it, which a wrong factor would multiply, or a stray term.
import {
  add,
  constant,
  differentiate,
  type Expr,
  multiply,
  substitute,
  subtract,
  variable,
} from '../../solver/formula/index.js';
import { INVERSE_RADIUS } from '../mms/derivative.js';
import { innerPartsOf } from './inner-parts.js';
import { inSpace } from './jets.js';
import { type Jet, jetOf, type Problem, sidesOf, type Unknown } from './problem.js';

export interface Suspect {
  /** What is multiplied, as in "the term 3*u". */
  subject: string;
  /** A whole term or the whole forcing is the likeliest mistake, and then a named coefficient. */
  kind: 'whole' | 'named' | 'part' | 'extra';
  /** Which of the equation's terms it is, or is part of. Absent for the forcing, and for an extra term. */
  term?: number;
  rows: Expr[];
  /** It stands on the right side, and so is made of the exact solution. */
  inForcing?: boolean;
  /** Suspects of one family may be wrong together, as the components of a velocity may. */
  family?: string;
}

const ORDINALS = [
  'no derivative',
  'first derivatives',
  'second derivatives',
  'third derivatives',
  'fourth derivatives',
];

const inPlane = (row: Expr): Expr => substitute(row, { [INVERSE_RADIUS]: constant(0) });
const onlyRow = (rows: Expr[], kept: number): Expr[] => rows.map((row, k) => (k === kept ? row : constant(0)));

/** The parts of a term by the product rule, by axis, by unknown and by equation. */
function partsOf(rows: Expr[], all: Jet[]): [string, Expr[]][] {
  const jets = all.filter(({ name }) => rows.some(({ names }) => names.includes(name)));
  const through = (some: Jet[]): Expr[] =>
    rows.map((row) => add(...some.map(({ name }) => multiply(variable(name), differentiate(row, name)))));
  const groups = new Map<string, Jet[]>();
  const group = (label: string, jet: Jet): unknown => groups.set(label, [...(groups.get(label) ?? []), jet]);
  for (const jet of jets)
    group(`the part with ${ORDINALS[jet.axes.length] ?? 'high derivatives'} of ${jet.unknown.name}`, jet);
  for (const axis of 'xyz') for (const jet of jets) if (jet.axes.includes(axis)) group(`the part along ${axis}`, jet);
  for (const jet of jets)
    group(
      `the part with ${[...jet.axes].reduce((inner, axis) => `d${axis}(${inner})`, jet.unknown.name + (jet.unknown.exact.length > 1 ? jet.component + 1 : ''))}`,
      jet,
    );
  // Two labels may name the same derivatives, and are then one suspect.
  const namesOf = (some: Jet[]): string => some.map(({ name }) => name).join();
  const distinct = [...groups].filter(
    ([, some], k, list) => list.findIndex(([, other]) => namesOf(other) === namesOf(some)) === k,
  );
  return [
    ['the axisymmetric part, with 1/x,', rows.map((row) => subtract(row, inPlane(row)))],
    ...distinct
      .filter(([, some]) => some.length < jets.length)
      .map(([label, some]): [string, Expr[]] => [label, through(some)]),
    ...(rows.length > 1 ? rows.map((_, k): [string, Expr[]] => [`component ${k + 1}`, onlyRow(rows, k)]) : []),
  ];
}

/** The derivatives that a stray term may have, along these coordinates. A pressure is in none. */
const strayAxes = ({ upTo }: Unknown, axes: string): string[] =>
  upTo ? [] : ['', ...axes, ...[...axes.replace('t', '')].map((axis) => axis + axis)];

/** Those of the equation, of stray terms, and all of them without their derivatives in time. */
export function jetsToFit({ unknowns, jets }: Problem, axes: string): Jet[] {
  const further = unknowns.flatMap((unknown) =>
    unknown.exact.flatMap((_, c) => ['', ...strayAxes(unknown, axes)].map((own) => jetOf(unknown, c, own))),
  );
  const all = [...jets, ...jets.map((jet) => jetOf(jet.unknown, jet.component, inSpace(jet))), ...further];
  return [...new Map(all.map((jet) => [jet.name, jet])).values()];
}

/** What is left over from another problem: mass, damping, drift, viscosity or a constant source. */
function extraTerms({ unknowns, terms }: Problem, axes: string): Suspect[] {
  const zeros = terms[0].rows.map((): Expr => constant(0));
  const placed = (text: string, own: Expr[], family?: string): Suspect[] =>
    zeros.slice(own.length - 1).map((_, first) => ({
      subject: own.length < zeros.length ? `${text} in equation ${first + 1}` : text,
      kind: 'extra',
      rows: zeros.toSpliced(first, own.length, ...own),
      family: family && `${family} ${first}`,
    }));
  const own = unknowns.filter(({ upTo }) => !upTo);
  // The species of a system often share their code, and so a stray term.
  const groups = [...own.map((unknown) => [unknown]), ...(own.length > 1 ? [own] : [])];
  const ofUnknowns = groups.flatMap((group) => {
    const name = group.length > 1 ? `[${group.map((unknown) => unknown.name).join(', ')}]` : group[0].name;
    const sumOf = (...derivatives: string[]): Expr[] =>
      group.flatMap((unknown) =>
        unknown.exact.map((_, c) => add(...derivatives.map((each) => variable(jetOf(unknown, c, each).name)))),
      );
    return [
      ...placed(name, sumOf('')),
      ...[...axes].flatMap((axis) =>
        placed(`d${axis}(${name})`, sumOf(axis), axis === 't' ? undefined : `grad ${name}`),
      ),
      ...placed(`laplacian(${name})`, sumOf(...strayAxes(group[0], axes).filter(({ length }) => length === 2))),
    ];
  });
  return [...ofUnknowns, ...placed('a constant', [constant(1)])];
}

/** The terms come first, in order, and then the forcing. `axes` are the field's coordinates, as in "xyt". */
export function suspectsOf(problem: Problem, axes: string): Suspect[] {
  const { terms, jets } = problem;
  const forcing = sidesOf(terms);
  const wholes = terms.map(({ text, rows }, term): Suspect => ({
    subject: `the term ${text}`,
    kind: 'whole',
    term,
    rows,
  }));
  const inner = innerPartsOf(problem).map(({ isNamed, ...part }): Suspect => ({
    ...part,
    kind: isNamed ? 'named' : 'part',
    family: isNamed ? undefined : `parts of ${part.term}`,
  }));
  const parts = terms.flatMap(({ text, rows }, term) =>
    partsOf(rows, jets).map(([label, part]): Suspect => ({
      subject: `${label} of the term ${text}`,
      kind: 'part',
      term,
      rows: part,
      family: label.includes('along') ? `along ${term}` : undefined,
    })),
  );
  const inForcing = (subject: string, rows: Expr[], term?: number): Suspect => ({
    subject,
    kind: 'part',
    term,
    rows,
    inForcing: true,
  });
  const further = [
    ...inner,
    ...parts,
    ...[...wholes, ...inner, ...parts].map(({ subject, rows, term }) =>
      inForcing(`the forcing's share of ${subject}`, rows, term),
    ),
    ...(forcing.length > 1 ? forcing : []).map((_, k) =>
      inForcing(`component ${k + 1} of the forcing`, onlyRow(forcing, k)),
    ),
    ...extraTerms(problem, axes),
  ];
  return [
    ...wholes,
    { ...inForcing('the forcing', forcing), kind: 'whole' },
    ...further.filter(({ rows }) => rows.some(({ value }) => value !== 0)),
  ];
}
