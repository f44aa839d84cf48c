import temml from 'temml';
import type { Measure, Plot, Table, Verdict } from '../../verification/core/results.js';
import { type Content, Markup, markup } from '../markup.js';
import { drawPlot } from '../svg/index.js';
import { showTable } from '../tables/cells.js';
import { excerpt, marginText, marginWord, VERDICT_WORDS, verdictText } from '../wording.js';

const MOST_ROWS = 60;

export const badge = (verdict: Verdict): Markup =>
  markup`<span class="badge ${verdict}">${verdictText(verdict)}</span>`;

/** The verdict's sign alone. `label` is what a screen reader or a tooltip says instead. */
export const sign = (verdict: Verdict, label = VERDICT_WORDS[verdict].word): Markup =>
  markup`<span class="sign ${verdict}" role="img" aria-label="${label}" title="${label}">${VERDICT_WORDS[verdict].sign}</span>`;

export function marginBar(measure: Measure): Markup {
  const filled = marginWord(measure) ? 100 : Math.max(0, Math.ceil(100 * measure.margin) || 0);
  return markup`<span class="margin">${marginText(measure)}<span class="bar"><span style="width:${filled}%"></span></span></span>`;
}

export interface Column {
  title: string;
  /** `number` sets it flush right, and `optional` hides it on a phone. */
  style?: string;
}

export interface Row {
  cells: Content[];
  failed?: boolean;
}

/** A table that scrolls sideways by itself where the screen is too narrow. */
export function grid(columns: Column[], rows: Row[], { caption = '', wide = false } = {}): Markup {
  const styles = columns.map(({ style }) => style && markup` class="${style}"`);
  const body = rows.map(
    ({ cells, failed }) =>
      markup`<tr${failed && markup` class="fail"`}>${cells.map((cell, k) => markup`<td${styles[k]}>${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll"><table${wide && markup` class="wide"`}>${caption && markup`<caption>${caption}</caption>`}
    <thead><tr>${columns.map(({ title }, k) => markup`<th${styles[k]}>${title}</th>`)}</tr></thead>
    <tbody>${body}</tbody></table></div>`;
}

export function dataTable(whole: Table): Markup {
  const table = excerpt(whole, MOST_ROWS);
  const { numeric, rows } = showTable(table);
  return grid(
    table.columns.map((title, k) => ({ title, style: numeric[k] ? 'number' : undefined })),
    rows.map((cells) => ({ cells })),
    { caption: table.title },
  );
}

export const figure = (plot: Plot): Markup => markup`<figure class="${plot.kind}">${drawPlot(plot)}</figure>`;

export const command = (text: string, label = 'Repeat with'): Markup =>
  markup`<div class="command"><span class="muted">${label}</span><code>${text}</code><button class="copy" hidden>Copy</button></div>`;

/** MathML, which browsers set without a script or a web font. TeX that does not parse is shown as it is. */
export function formula(tex: string): Markup {
  try {
    const math = new Markup(temml.renderToString(tex, { displayMode: true, throwOnError: true }));
    return markup`<div class="formula scroll">${math}</div>`;
  } catch {
    return markup`<pre>${tex}</pre>`;
  }
}
