import { Markup } from './html.js';
import { paletteCss } from './palette.js';

export const style = new Markup(`${paletteCss}
:root { color-scheme: light dark }
* { box-sizing: border-box }
body { max-width: 76rem; margin: 0 auto; padding: 1.5rem clamp(.75rem, 3vw, 2rem) 4rem; background: var(--ground);
  color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 .25rem; font-size: clamp(1.35rem, 4vw, 1.9rem); line-height: 1.25 }
h1 span { color: var(--tone) }
h2 { margin: 2.5rem 0 .75rem; padding-bottom: .3rem; border-bottom: 1px solid var(--line); font-size: 1.3rem }
h3 { margin: 1.5rem 0 .5rem; font-size: 1rem }
p { margin: .5rem 0; max-width: 52rem }
a { color: var(--modern) }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.5rem; margin-top: 1rem }
code { font: .9em ui-monospace, Menlo, Consolas, monospace }
pre { margin: .5rem 0; padding: .6rem .8rem; overflow-x: auto; border-radius: 6px; background: var(--panel) }
summary { cursor: pointer }
.note { color: var(--muted); font-size: .9rem }

[data-outcome] { --tone: var(--muted) }
[data-outcome=holds] { --tone: var(--good) }
[data-outcome=fails] { --tone: var(--bad) }
[data-outcome=undecided], [data-outcome=missed] { --tone: var(--unsure) }
.badge { color: var(--tone); font-weight: 600; white-space: nowrap }

header { padding: 1.1rem clamp(.75rem, 2vw, 1.4rem) .4rem; border-top: 5px solid var(--tone); border-radius: 6px; background: var(--panel) }
.checks { margin: 1rem 0 0; padding: 0; list-style: none }
.checks li { display: grid; grid-template-columns: 7rem 7rem minmax(0, 1fr); padding: .55rem 0; border-top: 1px solid var(--line) }
.checks p { margin: 0 }

.scrolls { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
.text, .number { padding: .3rem 1.25rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
.number { text-align: right; white-space: nowrap }
thead th { color: var(--muted); font-size: .85rem; font-weight: 600 }
.pairs { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: .1rem 1rem; margin: .5rem 0 }
.pairs dt { color: var(--muted) }
.pairs dd { margin: 0; white-space: pre-wrap }

.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr)); gap: 1rem; margin: 1rem 0 }
.card { margin: 0; padding: .75rem 1rem; border: 1px solid var(--line); border-radius: 6px }
.card h3, .card figcaption p { margin: 0 }
.card svg { width: 100%; margin-top: .4rem }
.plot, .failure { margin: 1rem 0 }
.plot .narrow { display: none }
.failure { border-left: 4px solid var(--tone) }

.step, .entry { padding: .5rem 0; border-bottom: 1px solid var(--line) }
.step { display: grid; grid-template-columns: 1.5rem minmax(0, 1fr) auto; column-gap: 1.25rem }
.step > b { color: var(--muted) }
.step p { margin: 0 }
.gates { display: flex; flex-wrap: wrap; gap: 0 1.25rem; align-content: start }
.entry summary { display: grid; grid-template-columns: 5.5rem 19rem minmax(0, 1fr); gap: 0 1rem }
.entry summary > :first-child { text-align: right; font-variant-numeric: tabular-nums }
.entry summary > code { padding-top: .15em; color: var(--modern) }
.entry summary > code::before { content: "▸ " }
.entry[open] summary > code::before { content: "▾ " }
.entry > div { margin-left: 6.5rem }

.maps { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; align-items: start }
.map { border-collapse: separate; border-spacing: 1px; font-size: .75rem; line-height: 1.2 }
.map th { font-weight: 400; text-align: left; vertical-align: bottom; white-space: nowrap }
.map tbody th { width: 9.1rem; font-family: ui-monospace, Menlo, Consolas, monospace; font-size: .7rem; vertical-align: middle }
.map thead th { font-size: .7rem }
.map thead th:first-child { color: var(--ink); font-size: .85rem; font-weight: 600 }
.map thead th + th { text-align: center }
.map thead span { writing-mode: vertical-rl; rotate: 180deg }
.map td { min-width: 15px; height: 15px; padding: 0; border-radius: 2px; text-align: center }
.map td:last-child { min-width: 2rem; color: var(--muted) }
[data-level] { background: color-mix(in srgb, var(--modern) var(--share), var(--ground)) }
[data-level="0"] { background: none; box-shadow: inset 0 0 0 1px var(--line) }
[data-level="1"] { --share: 16% }
[data-level="2"] { --share: 32% }
[data-level="3"] { --share: 50% }
[data-level=failed] { background: var(--bad); color: var(--ground); font-weight: 700 }
.key span { display: inline-block; width: 1.3em; height: 1.3em; line-height: 1.3; vertical-align: middle; margin-left: .75em; border-radius: 2px; color: var(--ink); text-align: center }
.key [data-level=failed] { color: var(--ground) }

@media (max-width: 44rem) {
  .plot .wide { display: none }
  .plot .narrow { display: block }
  .checks li { grid-template-columns: 7rem minmax(0, 1fr) }
  .checks li > div { grid-column: 1 / -1 }
  .step { grid-template-columns: 1.5rem minmax(0, 1fr); column-gap: .25rem }
  .gates { grid-column: 2; column-gap: .6rem; font-size: .85rem }
  .text, .number { padding-right: .6rem; font-size: .85rem }
  td .badge { white-space: normal }
  .entry summary { grid-template-columns: minmax(0, 1fr) }
  .entry summary > :first-child { order: 1; text-align: left }
  .entry > div { margin-left: 0 }
}
`);
