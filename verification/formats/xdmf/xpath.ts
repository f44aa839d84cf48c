// As much of XPath as XDMF's writers use to point within their file.
import type { Refuse } from '../files/binary.js';
import { descendants, type XmlElement } from '../files/xml.js';

const STEP = /(\/\/?)([\w:*]+)((?:\[(?:[^\]"']|"[^"]*"|'[^']*')*\])*)/gy;

function filtered(elements: XmlElement[], predicate: string, unknown: () => never): XmlElement[] {
  if (/^\d+$/.test(predicate)) return elements.slice(Number(predicate) - 1, Number(predicate));
  const [, attribute, , value] = /^@(\w+)\s*=\s*(["'])(.*)\2$/.exec(predicate) ?? [];
  if (attribute) return elements.filter(({ attributes }) => attributes[attribute] === value);
  const names = predicate.split(/\s+or\s+/).map((test) => /^self::(\w+)$/.exec(test)?.[1] ?? unknown());
  return elements.filter(({ name }) => names.includes(name));
}

/** An inclusion's pointer. element(/1/2) counts children, and so is the path of any first, then any second element. */
export function pathOfPointer(pointer: string): string {
  const steps = /^element\(((?:\/\d+)+)\)$/.exec(pointer)?.[1];
  return steps?.replace(/\d+/g, '*[$&]') ?? /^xpointer\((.*)\)$/s.exec(pointer)?.[1] ?? pointer;
}

export function select(root: XmlElement, path: string, refuse: Refuse): XmlElement[] {
  const unknown = (): never => refuse(`has the path ${path.slice(0, 200)}, which is not understood`);
  const steps = [...path.matchAll(STEP)];
  if (steps.length > 16 || steps.map(([step]) => step).join('') !== path) unknown();
  let found: XmlElement[] = [{ ...root, children: [root] }];
  for (const [, slashes, name, predicates] of steps) {
    const parents = slashes === '/' ? found : [...new Set(found.flatMap((each) => [each, ...descendants(each)]))];
    const tests = [...predicates.matchAll(/\[((?:[^\]"']|"[^"]*"|'[^']*')*)\]/g)].map(([, test]) => test.trim());
    found = parents.flatMap(({ children }) =>
      tests.reduce(
        (rest, test) => filtered(rest, test, unknown),
        children.filter((child) => name === '*' || child.name === name),
      ),
    );
  }
  return found.length > 0 ? found : refuse(`has the path ${path.slice(0, 200)}, which leads nowhere`);
}
