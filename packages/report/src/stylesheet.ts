/** The CSS for all that this package draws, in light and dark. It is in a layer, so a page's own rules win. */
export const STYLESHEET: string = `@layer alm {
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f6f7f9; --rule: #dfe3e8; --ink: #1b2129; --quiet: #5c6672; --good: #17753f; --bad: #b3400f;
  --colour-0: #2563c9; --colour-1: #c9560c; --colour-2: #15865a; --colour-3: #9147c4; --colour-4: #c42f68; --colour-5: #8a7400;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #14171c; --panel: #1b1f26; --rule: #303742; --ink: #e4e8ee; --quiet: #9aa5b3; --good: #5fd08f; --bad: #ff9d6e;
    --colour-0: #74a9ff; --colour-1: #ffa25e; --colour-2: #4fcf9c; --colour-3: #c99af2; --colour-4: #ff85b0; --colour-5: #dcc84f;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 14px/1.5 system-ui, 'Liberation Sans', sans-serif; }
p, dl, dd, figure { margin: 0; }
.report { max-width: 860px; margin: auto; padding: 8px 16px; }
.report h1 { margin: 0; font-size: 18px; overflow-wrap: anywhere; }
.report section, .summary { display: grid; grid-template-columns: minmax(0, 1fr); gap: 18px; }
.report section { padding: 24px 0; }
.report section + section { border-top: 1px solid var(--rule); }
.quiet { color: var(--quiet); }
.status, .notice { overflow-wrap: anywhere; }
.badge { display: inline-block; padding: 1px 10px; border-radius: 12px; font-weight: 600; white-space: nowrap;
  background: color-mix(in srgb, currentColor 12%, transparent); }
.status .badge { margin-right: 6px; }
.good { color: var(--good); }
.bad { color: var(--bad); }
.notice { padding: 10px 14px; border-left: 3px solid var(--bad); background: var(--panel); }
.welcome { border-color: var(--good); }
.findings { display: grid; gap: 8px; margin: 0; padding: 0; list-style: none; }
.findings p + p { margin-top: 4px; }
.facts { display: flex; flex-wrap: wrap; gap: 10px 28px; }
.facts dt { color: var(--quiet); font-size: 12px; }
.facts dd { font-size: 16px; font-variant-numeric: tabular-nums; }
.columns, .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, max(270px, 40%)), 1fr)); gap: 18px 28px; }
table { width: 100%; border-collapse: collapse; }
caption, figcaption { padding-bottom: 4px; font-weight: 600; text-align: left; overflow-wrap: anywhere; }
th, td { padding: 5px 0; border-top: 1px solid var(--rule); vertical-align: baseline; }
.named th { width: 26%; padding-right: 12px; font-weight: 400; text-align: left; overflow-wrap: anywhere; }
.named td, .figures td, .entries td { font: 12.5px/1.6 var(--mono); }
.entry { white-space: nowrap; }
/* The first two layers scroll with the content, and so cover a shadow only where there is no more to see. */
.scroll { overflow-x: auto; background:
  linear-gradient(var(--paper), var(--paper)) left / 14px 100% no-repeat local,
  linear-gradient(var(--paper), var(--paper)) right / 14px 100% no-repeat local,
  linear-gradient(to right, var(--rule), transparent) left 1px top / 12px 100% no-repeat,
  linear-gradient(to left, var(--rule), transparent) right 1px top / 12px 100% no-repeat; }
.tall { max-height: 420px; overflow-y: auto; }
.listing h2, .listing > summary { margin: 0; padding-bottom: 4px; font-size: inherit; font-weight: 600; overflow-wrap: anywhere; }
.listing > summary { cursor: pointer; }
.listing > summary .quiet { margin-left: 6px; font-weight: 400; }
.listing .tall { width: fit-content; min-width: 50%; max-width: 100%; }
.listing pre { margin: 0; padding: 8px; border: 1px solid var(--rule); font: 12.5px/1.6 var(--mono); tab-size: 16; }
.listing pre.source { width: auto; tab-size: 4; }
.listing .listing { margin-top: 6px; }
.report .settings div { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); gap: 12px; padding: 4px 0; border-top: 1px solid var(--rule); }
.report .settings dd, .listing code { font: 12.5px/1.6 var(--mono); overflow-wrap: anywhere; }
.aside { margin-top: 6px; color: var(--quiet); font-size: 12px; }
.report a { color: var(--colour-0); }
.entries th, .entries td { padding: 3px 8px; }
.entries th { max-width: 24em; font-weight: 400; text-align: left; overflow-wrap: break-word; unicode-bidi: isolate; }
.entries td, .entries .number { text-align: right; white-space: nowrap; }
.entries thead th { position: sticky; top: 0; border-top: 0; background: var(--paper); color: var(--quiet); font-size: 12px; font-weight: 600; }
.figures th, .figures td { padding-inline: 8px; text-align: right; white-space: nowrap; }
.figures thead th { border-top: 0; color: var(--quiet); font-size: 12px; font-weight: 600; }
.plot > svg { display: block; width: 100%; }
.plot text { fill: var(--quiet); font-size: 11px; }
.plot .grid, .plot .frame { fill: none; stroke: var(--rule); }
.plot .grid { opacity: 0.55; }
.plot .stroke { fill: none; stroke: currentColor; stroke-width: 1.7; stroke-linejoin: round; }
.plot .dot { fill: currentColor; }
.plot .rings .dot { fill: var(--paper); stroke: currentColor; stroke-width: 1.5; }
.plot .dashed .stroke { stroke-dasharray: 5 4; stroke-width: 1.2; }
.plot .area .stroke { fill: currentColor; fill-rule: evenodd; fill-opacity: 0.16; stroke-width: 1.2; }
.plot .shade .stroke { fill: currentColor; fill-rule: evenodd; fill-opacity: 0.035; stroke-opacity: 0.45; stroke-width: 0.8; }
.grey { color: var(--quiet); }
.colour-0 { color: var(--colour-0); } .colour-1 { color: var(--colour-1); } .colour-2 { color: var(--colour-2); }
.colour-3 { color: var(--colour-3); } .colour-4 { color: var(--colour-4); } .colour-5 { color: var(--colour-5); }
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 14px; margin: 2px 0 0; padding: 0; list-style: none;
  color: var(--quiet); font-size: 12px; overflow-wrap: anywhere; }
.key { display: inline-block; width: 14px; margin-right: 5px; border-top: 2px solid; vertical-align: middle; }
.key.dashed { border-top-style: dashed; }
.key.dots, .key.rings { width: 9px; height: 9px; border: 1.5px solid; border-radius: 50%; }
.key.dots { background: currentColor; }
.key.area, .key.shade { height: 10px; border: 1px solid; background: color-mix(in srgb, currentColor 18%, transparent); }
}`;
