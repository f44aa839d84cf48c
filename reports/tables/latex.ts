import type { Table } from '../../verification/core/results.js';
import { oneLine } from '../markup.js';
import { typesetterFor } from '../typeset.js';
import { align, showTable } from './cells.js';

/** Reads "aX bY" as { a: 'X', b: 'Y' }. */
const glossary = (entries: string): Record<string, string | undefined> =>
  Object.fromEntries(entries.split(/\s+/).map((entry) => [entry[0], entry.slice(1)]));

const TEXT = glossary(String.raw`#\# $\$ %\% &\& _\_ {\{ }\} [{[} ]{]} *{*} ~\textasciitilde{} ^\textasciicircum{}
  \\textbackslash{} <\textless{} >\textgreater{} |\textbar{} §\S{}`);

/** pdfLaTeX reads accented letters, but not these. */
const MATH = glossary(String.raw`α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
  λ\lambda μ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta
  Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ‖\| ∇\nabla ∂\partial ∞\infty ∫\int √\surd ·\cdot ×\times ±\pm −-
  ≤\leq ≥\geq ≠\neq ≈\approx ∝\propto →\to ∈\in ℓ\ell`);

const SUPERSCRIPTS = /[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿʰ]+/;
const SUBSCRIPTS = /[₀-₉₊₋ₕₙₜₓ]+/;
const SPECIAL = new RegExp(`(${SUPERSCRIPTS.source})|(${SUBSCRIPTS.source})|[^\\w ]|_`, 'gu');

function escapeLatex(text: string): string {
  const level = (script: string): string => script.normalize('NFKC').replace('−', '-');
  return oneLine(text).replace(SPECIAL, (match, raised?: string, lowered?: string) => {
    const math = raised ? `^{${level(raised)}}` : lowered ? `_{${level(lowered)}}` : MATH[match];
    return math ? `\\ensuremath{${math}}` : (TEXT[match] ?? match);
  });
}

const typesetNumber = (shown: string): string =>
  `$${shown
    .replace(/e0$/, '')
    .replace(/^1e(-?\d+)$/, '10^{$1}')
    .replace(/e(-?\d+)$/, ' \\times 10^{$1}')
    .replace('Infinity', '\\infty')
    .replace('NaN', '\\mathrm{NaN}')}$`;

/** A `tabular` that needs no package, to `\input` into a table of one's own. */
export function tableToLatex(table: Table): string {
  const { numeric, rows } = showTable(table);
  const cells = rows.map((row, r) =>
    row.map((cell, k) => (typeof table.rows[r][k] === 'number' ? typesetNumber(cell) : escapeLatex(cell))),
  );
  const [header, ...body] = align(
    [table.columns.map(typesetterFor(table.title)).map(escapeLatex), ...cells],
    numeric,
  ).map((row) => `  ${row.join(' & ')} \\\\`);
  return [
    `% ${oneLine(table.title)}`,
    `\\begin{tabular}{${numeric.map((right) => (right ? 'r' : 'l')).join('')}}`,
    '  \\hline',
    header,
    '  \\hline',
    ...body,
    '  \\hline',
    '\\end{tabular}\n',
  ].join('\n');
}
