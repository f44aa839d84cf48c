// The ways in which an equation may be wrong. Each is a part of it, which a wrong factor would multiply.
import { add, constant, differentiate, type Expr, multiply, variable } from '../../solver/formula/index.js';
import type { Jet, Problem } from './problem.js';

export interface Suspect {
  /** What is multiplied, as in "the term 3*u". */
  subject: string;
  /** Which of the equation's terms it is, or is part of. Absent for the forcing. */
  term?: number;
  rows: Expr[];
  /** It stands on the right side, and so is made of the exact solution. */
  inForcing?: boolean;
  /** A whole term or the whole forcing is a likelier mistake than a part, and is taken first. */
  isWhole?: boolean;
}

const ORDINALS = [
  'no derivative',
  'first derivatives',
  'second derivatives',
  'third derivatives',
  'fourth derivatives',
];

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
    ...distinct
      .filter(([, some]) => some.length < jets.length)
      .map(([label, some]): [string, Expr[]] => [label, through(some)]),
    ...(rows.length > 1 ? rows.map((_, k): [string, Expr[]] => [`component ${k + 1}`, onlyRow(rows, k)]) : []),
  ];
}

/** The terms come first, in order. */
export function suspectsOf({ terms, jets }: Problem): Suspect[] {
  const forcing = terms[0].rows.map((_, k) => add(...terms.map(({ rows }) => rows[k])));
  return [
    ...terms.map(({ text, rows }, term) => ({ subject: `the term ${text}`, term, rows, isWhole: true })),
    { subject: 'the forcing', rows: forcing, inForcing: true, isWhole: true },
    ...terms.flatMap(({ text, rows }, term) =>
      partsOf(rows, jets).map(([label, part]) => ({ subject: `${label} of the term ${text}`, term, rows: part })),
    ),
    ...terms.map(({ text, rows }, term) => ({
      subject: `the forcing's share of the term ${text}`,
      term,
      rows,
      inForcing: true,
    })),
    ...(forcing.length > 1
      ? forcing.map((_, k) => ({
          subject: `component ${k + 1} of the forcing`,
          rows: onlyRow(forcing, k),
          inForcing: true,
        }))
      : []),
  ];
}
