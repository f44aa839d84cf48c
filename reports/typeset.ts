// The formulas of a suite as a paper would print them.

const GREEK = new Map(
  'alpha α,beta β,gamma γ,delta δ,eps ε,epsilon ε,eta η,theta θ,kappa κ,lambda λ,mu μ,nu ν,pi π,rho ρ,sigma σ,tau τ,chi χ,omega ω,dt Δt'
    .split(',')
    .map((entry) => entry.split(' ') as [string, string]),
);

const raised = (power: string): string => power.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);

function typeset(text: string): string {
  return text
    .replaceAll('<=', '≤')
    .replaceAll('>=', '≥')
    .replace(/(?:\^|\*\*)(\d+)(?!\.?\d|[eE^])/g, (_, power: string) => raised(power))
    .replace(/(?<!\*)\*(?!\*)/g, '·')
    .replace(/[\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*)*/gu, (name) => GREEK.get(name) ?? name);
}

/** For the labels under a title. Only those of an inequality are formulas; all others stay as they are. */
export const typesetterFor = (title: string): ((text: string) => string) =>
  /[<>]=| [<>] /.test(title) ? typeset : (text) => text;
