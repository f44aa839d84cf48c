// `{name}` in a word of a command. Other braces, as in JSON or code, stay; `{{name}}` gives a literal `{name}`.
import { suggestion } from '../core/nearest.js';
import { asText, type Parameters } from './parameters.js';

const PLACEHOLDER = /\{\{([\p{L}_][\p{L}\d_.-]*)\}\}|(\$?)\{([\p{L}_][\p{L}\d_.-]*)\}/gu;

/** A shell's own `${NAME}` is not ours to refuse. */
export function refuseUnknownNames(word: string, known: string[], refuse: (cause: string) => never): void {
  for (const [, , dollar, name] of word.matchAll(PLACEHOLDER)) {
    if (!name || dollar || known.includes(name)) continue;
    const advice = known.length > 0 ? suggestion(name, known) : 'there are none here';
    refuse(`unknown parameter {${name}}; ${advice} (for the text itself, write {{${name}}})`);
  }
}

/** One pass, so that braces inside a value stay text. `{suite}` yields to a parameter of that name, and to a shell's. */
export function fillIn(word: string, parameters: Parameters, suite?: string): string {
  return word.replace(PLACEHOLDER, (whole, escaped, dollar, name) => {
    if (escaped) return `{${escaped}}`;
    if (Object.hasOwn(parameters, name)) return dollar + asText(parameters[name]);
    return whole === '{suite}' ? (suite ?? whole) : whole;
  });
}
