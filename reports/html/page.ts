import { createHash } from 'node:crypto';
import type { Verdict } from '../../verification/core/results.js';
import { type Content, Markup, markup } from '../markup.js';
import { VERDICT_WORDS } from '../wording.js';
import { SCRIPT } from './script.js';
import { STYLE } from './style.js';

export interface Section {
  id: string;
  title: string;
  content: Content;
  /** Stands beside the heading. */
  control?: Markup;
}

export interface Page {
  kind: string;
  verdict: Verdict;
  headline: string;
  facts: [name: string, value: string][];
  /** A section with nothing to show is left out. */
  sections: (Section | false)[];
  /** Further entries for the list of contents. */
  links: Markup[];
}

/** The page may load nothing, and may run no script but its own. */
const POLICY = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`;

export const UNFOLD_BUTTON = markup`<button class="unfold" hidden>Expand all</button>`;

/** One file that works offline: a verdict, a list of contents and the sections. */
export function renderPage({ kind, verdict, headline, facts, links, ...page }: Page): string {
  const sections = page.sections.filter((section) => section !== false);
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${headline} · nudgecheck</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    <a class="skip" href="#verdict">Skip the contents</a>
    <div class="page">
    <nav aria-label="Contents">
    <strong>nudgecheck</strong> <span class="muted">${kind}</span>
    <ul>${sections.map(({ id, title }) => markup`<li><a href="#${id}">${title}</a></li>`)}</ul>
    <ul class="checks">${links.map((link) => markup`<li>${link}</li>`)}</ul>
    </nav>
    <main>
    <header id="verdict" class="banner ${verdict}">
    <h1>${VERDICT_WORDS[verdict].sign} ${headline}</h1>
    <dl class="facts">${facts.map(([name, value]) => markup`<div><dt>${name}</dt> <dd>${value}</dd></div>`)}</dl>
    </header>
    ${sections.map(({ id, title, control, content }) => markup`<section id="${id}"><div class="heading"><h2>${title}</h2>${control}</div>${content}</section>\n`)}
    </main>
    </div>
    <script>${new Markup(SCRIPT)}</script>
    </body>
    </html>\n`.source;
}
