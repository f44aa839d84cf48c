import type { CheckResult, PartResult } from '../../verification/core/results.js';
import { uniqueNames } from '../file-names.js';
import { type Content, type Markup, markup } from '../markup.js';

export interface Anchors {
  id(target: CheckResult | PartResult): string;
  link(target: CheckResult | PartResult, text?: Content): Markup;
}

/** Where each check and part stands on the page, such as #check-time-order and #part-time-order-bdf2. */
export function anchorsFor(checks: CheckResult[]): Anchors {
  const name = uniqueNames();
  const ids = new Map<CheckResult | PartResult, string>();
  for (const check of checks) {
    ids.set(check, name(`check ${check.id}`));
    for (const part of check.parts) ids.set(part, name(`part ${part.id}`));
  }
  const id: Anchors['id'] = (target) => ids.get(target) ?? '';
  return { id, link: (target, text = target.id) => markup`<a href="#${id(target)}">${text}</a>` };
}
