import { header } from '../code.js';
import { componentsOf, type Manufactured } from '../manufactured.js';
import { ATOM, POWER, print, PRODUCT, SUM, type Notation, type Piece } from '../print.js';
import { tidyTerms } from '../tidy.js';

/** In symbols, of which about this many fit across a page. */
const LINE = 64;
const GREEK =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon phi chi psi
  omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega`.split(/\s+/);

const RELATIONS = { '<': '<', '<=': '\\le', '==': '=' };

const group = (text: string): string => `\\left(${text}\\right)`;
const widthOf = (text: string): number =>
  text.replace(/\\(left|right|frac|operatorname|mathsf|,|begin{cases}|end{cases}|text{else})|\\pi|[\\{}^_]/g, (word) =>
    word === '\\pi' ? 'p' : '',
  ).length;

const NOTATION: Notation = {
  number(value) {
    // Fifteen digits hide the rounding in a product of coefficients, such as 0.1·3.
    const [digits, exponent] = String(Number(value.toPrecision(15))).split('e');
    if (!exponent) return digits;
    return { text: `${digits === '1' ? '' : `${digits} \\cdot `}10^{${Number(exponent)}}`, level: PRODUCT };
  },
  name: (name) => (name === 'pi' ? '\\pi' : name.startsWith('n.') ? `n_${name[2]}` : symbol(name, '', true)),
  temporary: (index) => `\\mathsf{s}_{${index}}`,
  group,
  times: (a, b) => `${a} ${/^(\d|\\frac)/.test(b) ? '\\cdot ' : ''}${b}`,
  fraction: (a, b) => `\\frac{${a}}{${b}}`,
  power(base, exponent, whole = 0) {
    const circular = base.level === ATOM && whole > 0 ? /^\\(sin|cos|tan)h?/.exec(base.text)?.[0] : undefined;
    const head = circular ?? (base.level === ATOM ? base.text : group(base.text));
    return { text: `${head}^{${exponent.text}}${circular ? base.text.slice(circular.length) : ''}`, level: POWER };
  },
  call(name, args) {
    const inside = args.join(', ');
    if (name === 'sqrt') return `\\sqrt{${inside}}`;
    if (name === 'floor') return `\\left\\lfloor ${inside}\\right\\rfloor `;
    if (name === 'abs') return `\\left|${inside}\\right|`;
    if (name === 'exp' && widthOf(inside) < 16 && !inside.includes('\\frac'))
      return { text: `e^{${inside}}`, level: POWER };
    const word = name === 'log' ? 'ln' : name.replace(/^a(?=(sin|cos|tan)$)/, 'arc');
    const command = /^(a...[h2]|sign|erfc?)$/.test(word) ? `\\operatorname{${word}}` : `\\${word}`;
    return `${command}{${group(inside)}}`;
  },
  choose: (relation, a, b, yes, no) =>
    group(`\\begin{cases} ${yes} & ${a} ${RELATIONS[relation]} ${b} \\\\ ${no} & \\text{else} \\end{cases}`),
  widthOf,
  width: LINE,
  namesRepeats: false,
  keepsOrder: false,
};

function equation(name: string, terms: Piece[]): string[] {
  const lines = [''];
  for (const { text, level } of terms) {
    const signed =
      level !== SUM && text.startsWith('-') ? ` - ${text.slice(1)}` : ` + ${level === SUM ? group(text) : text}`;
    if (lines[0] === '') lines[0] = text;
    else if (widthOf(lines[lines.length - 1] + signed) <= LINE) lines[lines.length - 1] += signed;
    else lines.push(signed);
  }
  return lines.map((line, k) => (k === 0 ? `  ${name} &= ${line}` : `    &\\quad${line}`));
}

function symbol(field: string, index: string, hasOwnF: boolean): string {
  const name = field === 'forcing' && !hasOwnF ? 'f' : field;
  const letter = GREEK.includes(name)
    ? `\\${name}`
    : name.length === 1
      ? name
      : `\\mathit{${name.replaceAll('_', '\\_')}}`;
  return index ? `${letter}_{${index}}` : letter;
}

/** An `align*` environment, for a document that loads amsmath. */
export function toLatex(manufactured: Manufactured): string[] {
  const { fields } = manufactured;
  const sums = [...fields].flatMap(([field, tensor]) =>
    componentsOf(tensor).map(([index, expr]) => ({
      name: symbol(field, index, fields.has('f')),
      terms: tidyTerms(expr),
    })),
  );
  const { temporaries, results } = print(
    sums.flatMap(({ terms }) => terms),
    NOTATION,
  );
  const lines = [
    ...sums.flatMap(({ name, terms }) => equation(name, results.splice(0, terms.length))),
    ...temporaries.map(([name, text]) => `  ${name} &= ${text}`),
  ];
  return [...header(manufactured, '%'), '\\begin{align*}', lines.join(' \\\\\n'), '\\end{align*}'];
}
