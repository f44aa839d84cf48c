// The residual point by point, from many small balls, and whether it is confined to a part of the domain.
import { norm, total } from '../core/sums.js';
import { drawn } from '../fields/boundary.js';
import { type Box, boxOf } from '../fields/sites.js';
import { combined, Probes, type Vector } from './balance.js';
import { type Fitting, positionsOf } from './balls.js';
import { fit } from './factors.js';
import type { History } from './history.js';
import type { Interior } from './interior.js';
import { errorJets, type Values } from './jets.js';
import type { Suspect } from './suspects.js';

/** Enough to show a seam in 3D, and few enough to take a fraction of a second. */
const MOST_SPOTS = 1500;
/** A spot is at least this many spacings deep, since a one-sided fit would see the boundary's own closure. */
const LEAST_DEPTH = 1.4;
/** Radii in spacings. The small one is sharp, and the large one averages out the noise of an irregular mesh. */
const RADII = { sharp: 2.3, smooth: 3.6 };
/** The quiet part is this share of the spots. A block may fill half the domain, and the balls blur its edge. */
const QUIET_SHARE = 0.35;
/** Its residual is under this share of the loud part's. A smooth residual with zeros has about 0.2. */
const QUIET = 0.04;
/** With one time it holds some of ∂ₜe too. */
const QUIET_OF_ONE_TIME = 0.06;
/** One time of a wave may be nearly calm anywhere by chance. */
const QUIET_OF_STILL = 0.015;
/** The loud part holds this share of r². */
const LOUD_SHARE = 0.95;
/** A poor fit makes a stray spot. It lies outside this multiple of the box that lacks this share of r² on each side. */
const STRAY = { reach: 1.5, share: 0.02 };
/** There the residual is at least this share of the error's own derivatives. At a corner or a front, those cancel. */
const UNCANCELLED = 0.4;
/** Under this share, the equation holds at every spot. */
const CANCELLED = 0.1;
/** Over the domain it is at least this share of the residual that the error needs, which in 3D may be ten times too high. */
const ENOUGH = 0.04;
/** A term fits the residual roughly if it leaves under this share. */
const ROUGH_FIT = 0.4;
/** Where the terms of the exact solution are under this share of their mean, a small residual says nothing. */
const FAINT = 0.2;
/** So many rounds of weighted least squares come near enough to the least sum of sizes. */
const REWEIGHTINGS = 6;

export interface Region extends Box {
  /** Of the interior. */
  share: number;
}

export interface Spots {
  /** The box that holds nearly all of the residual, if the equation holds in much of the rest. */
  region?: Region;
  /** Even where the residual is largest, it is only what is left of derivatives that cancel. So it is at a front. */
  cancels: boolean;
}

const rmsOf = (values: number[]): number => norm(values) / Math.sqrt(values.length);

/** With ∂ₜe as the multiple of e that leaves the least sum of sizes. Least squares would smear a region over the rest. */
function withoutRates(probes: Probes, errors: Values): Vector {
  const whole = probes.sharesOf(errors).reduce((sum, share) => combined(sum, share, 1));
  const rates = probes.ratesOf(errors);
  if (!Number.isFinite(norm(whole))) return whole;
  let rest = whole;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const floor = (QUIET / 10) * rmsOf(rest) || 1;
    const sizes = rest.map((value) => Math.sqrt(Math.abs(value) + floor));
    const [residual, ...columns] = [whole, ...rates].map((vector) => vector.map((value, k) => value / sizes[k]));
    rest = fit({ residual, columns }, [...rates.keys()]).rest.map((value, k) => value * sizes[k]);
  }
  return rest;
}

function boxAround(centres: Float64Array, loud: number[], residual: number[]): Box {
  const stray = STRAY.share * total(loud.map((k) => residual[k] ** 2));
  const end = (sign: number): number[] =>
    [0, 1, 2].map((axis) => {
      const inwards = loud.toSorted((i, j) => sign * (centres[3 * j + axis] - centres[3 * i + axis]));
      let passed = 0;
      return centres[3 * (inwards.find((k) => (passed += residual[k] ** 2) > stray) ?? 0) + axis];
    });
  const [low, high] = [end(-1), end(1)];
  const isNear = (k: number): boolean =>
    low.every(
      (from, axis) =>
        Math.abs(2 * centres[3 * k + axis] - from - high[axis]) <= STRAY.reach * (high[axis] - from) + 1e-12,
    );
  return boxOf(positionsOf(centres, loud.filter(isNear)));
}

function spotsAt(history: History, interior: Interior, blamed: Suspect[], radius: number): Spots | undefined {
  const { problem, balls, times, jets } = interior.probes;
  const { positions, weights } = history.level.measured[0].samples;
  const spacingOf = (count: number): number => 1 / (count ** (1 / balls.axes.length) - 1);
  const spacing = spacingOf(weights.length);
  const spots = [...drawn(weights.length, MOST_SPOTS)].filter((k) => balls.depth(positions, k) > LEAST_DEPTH * spacing);
  if (spots.length === 0) return undefined;
  // On a fine mesh the balls must still cover the gaps between the spots.
  const radii = spots.map(() => radius * Math.max(spacing, spacingOf(MOST_SPOTS) / 2));
  const probes = new Probes(problem, { ...balls, centres: positionsOf(positions, spots), radii }, times, jets);
  const fitting = (order: number): Fitting => ({
    degree: Math.max(order, 2) + 1,
    stretch: 1,
    widths: [1],
    surplus: 1.25,
  });
  const fits = problem.unknowns.map(({ order }, k) => errorJets(history, probes, k, fitting(order))?.[0]);
  if (fits.includes(undefined)) return undefined;
  const errors: Values = Object.assign({}, ...fits);
  /** Over all equations and times. */
  const bySpot = (vectors: Vector[]): number[] => {
    const squares = spots.map(() => 0);
    for (const vector of vectors) vector.forEach((value, k) => (squares[k % spots.length] += value ** 2));
    return squares.map(Math.sqrt);
  };
  const residual = bySpot([probes.lacksRates ? withoutRates(probes, errors) : probes.balanceOf(errors, []).residual]);
  const parts = bySpot(probes.sharesOf(errors));
  const terms = bySpot(blamed.length > 0 ? blamed.map(({ rows }) => probes.vectorOf(rows)) : probes.terms);
  const ranked = [...spots.keys()].sort((i, j) => residual[j] - residual[i]);
  let rest = LOUD_SHARE * total(residual.map((size) => size ** 2));
  const loud = ranked.filter((k) => (rest -= residual[k] ** 2) + residual[k] ** 2 > 0);
  const inLoud = (values: number[]): number => rmsOf(loud.map((k) => values[k]));
  const faint = FAINT * rmsOf(terms);
  const telling = ranked.filter((k) => terms[k] >= faint);
  const quiet = residual[telling[Math.floor((1 - QUIET_SHARE) * telling.length)]];
  const isConfined =
    quiet < (interior.isStill ? QUIET_OF_STILL : probes.lacksRates ? QUIET_OF_ONE_TIME : QUIET) * inLoud(residual) &&
    inLoud(residual) > UNCANCELLED * inLoud(parts) &&
    norm(residual) > ENOUGH * interior.needed;
  const region = { ...boxAround(probes.balls.centres, loud, residual), share: loud.length / spots.length };
  return { region: isConfined ? region : undefined, cancels: inLoud(residual) < CANCELLED * inLoud(parts) };
}

/** The term that fits the residual best, if it does so roughly. One such as u³ may be confined to a region by itself. */
function likeliest({ suspects, limit }: Interior): Suspect[] {
  const lefts = suspects.map(({ kind }, k) => (kind === 'whole' || kind === 'extra' ? fit(limit, [k]).left : Infinity));
  const least = Math.min(...lefts);
  return least < ROUGH_FIT * norm(limit.residual) ? [suspects[lefts.indexOf(least)]] : [];
}

export function spotsOf(history: History, interior: Interior): Spots | undefined {
  const blamed = likeliest(interior);
  const sharp = spotsAt(history, interior, blamed, RADII.sharp);
  return sharp?.region || sharp?.cancels ? sharp : spotsAt(history, interior, blamed, RADII.smooth);
}
