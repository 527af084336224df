import { FONT_FAMILY } from '../../../src-shared/drawing/pen.ts';
import { Markup } from '../markup.ts';

export const STYLE = new Markup(`
@page { margin: 16mm 16mm 18mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt ${FONT_FAMILY}; color: #5d6473; } }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { color-scheme: light; background: #fff; }
body { max-width: 860px; margin: 40px auto; padding: 0 24px; color: #1d2029; font: 14px/1.5 ${FONT_FAMILY}; overflow-wrap: break-word; }
@media print { body { max-width: none; margin: 0; padding: 0; font-size: 9.5pt; } main table { font-size: 8pt; } .drawing > svg { max-height: 165mm; } }
h1 { margin: 0; font-size: 2em; line-height: 1.2; }
h2 { margin: 1.7em 0 0.5em; padding-bottom: 0.2em; border-bottom: 1.5px solid #1d2029; font-size: 1.25em; }
h3 { margin: 1.2em 0 0.3em; font-size: 1em; }
h1, h2, h3, th, strong { font-weight: 600; }
h2, h3, .lead { break-after: avoid; }
p, ul { margin: 0.5em 0; }
ul { padding-left: 1.3em; }
li { margin: 0.2em 0; }
figure, tr, li, pre, .verdict, .whole, .figures div { break-inside: avoid; }
figure { margin: 1.1em 0; }
figure > svg { display: block; width: 100%; height: auto; }
figcaption { display: flex; flex-wrap: wrap; gap: 0 1.2em; align-items: baseline; }
figcaption strong { flex: 1 0 auto; }
figcaption span, .unit, .muted, small, dt { color: #5d6473; font-weight: 400; }
figure.drawing figcaption { padding-left: 2%; }
figcaption span { font-size: 0.88em; }
.verdict { margin: 1em 0; padding: 0.7em 1em; border-left: 4px solid; font-size: 1.12em; }
.verdict strong { display: block; font-size: 0.85em; }
.verdict span { color: #1d2029; }
.good { color: #06704f; background: #e3f6ee; }
.bad { color: #bd1f3b; background: #fdecef; }
.plain { color: #5d6473; background: #f3f4f7; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(11.5em, 1fr)); gap: 0.8em 0.6em; margin: 1em 0; }
.figures div { padding-left: 0.7em; border-left: 2px solid #e4e6eb; }
dt { font-size: 0.88em; }
dd { margin: 0; font-size: 1.2em; font-weight: 600; }
dd .unit { font-size: 0.75em; }
small { display: block; font-size: 0.66em; line-height: 1.3; }
p, li, td { text-wrap: pretty; }
table { width: 100%; margin: 0.4em 0; border-collapse: collapse; font-size: 0.92em; }
th, td { padding: 0.28em 0.6em; border-bottom: 1px solid #e4e6eb; text-align: left; vertical-align: top; }
th:first-child, td:first-child { padding-left: 0; }
th:last-child, td:last-child { padding-right: 0; }
thead th { border-color: #a0a7b5; vertical-align: bottom; }
.narrow { columns: 2; column-gap: 3em; }
.narrow table { margin-top: 0; }
.narrow p { column-span: all; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, td.short, .facts th { white-space: nowrap; }
td.text, .facts td { min-width: 11em; overflow-wrap: anywhere; }
.facts th { width: 11em; }
pre { margin: 0.5em 0; padding: 0.7em 1em; background: #f3f4f7; font: 0.9em/1.5 ui-monospace, Consolas, monospace; white-space: pre-wrap; }
pre span { display: inline-block; }
`);
