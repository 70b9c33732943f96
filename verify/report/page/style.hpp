// The page's style sheet.
#pragma once

namespace pivotcert::report {

inline constexpr const char* style_sheet = R"css(
:root { color-scheme: light; --ink: #1c2430; --soft: #5b6472; --line: #dde1e7; --link: #26559f;
  --serif: Charter, "Bitstream Charter", Cambria, Georgia, "DejaVu Serif", serif;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
.proved { --tone: #17683a; --tint: #e9f6ed; }
.conditional { --tone: #8a4b00; --tint: #ffefd6; }
.refuted { --tone: #b3261e; --tint: #fdeceb; }
.undecided { --tone: #5f44a8; --tint: #f1edfb; }
.assumed, .erratum { --tone: #566070; --tint: #f3f5f8; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; -webkit-text-size-adjust: 100%; }
body { max-width: 66rem; margin: 0 auto; padding: 2.5rem 1.5rem 4rem; color: var(--ink);
  background: #fff; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2; letter-spacing: -.02em; }
h2 { margin: 2.6rem 0 .8rem; padding-bottom: .3rem; font-size: 1.3rem;
  border-bottom: 1px solid var(--line); }
h3 { margin: 1.6rem 0 .4rem; font-size: 1.02rem; }
h2, h3, .lead { break-after: avoid; break-inside: avoid; }
p { margin: .6rem 0; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
header p, .lead, figcaption { color: var(--soft); }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.3rem; font-size: .92rem; }
.id, pre, code { font-family: var(--mono); font-size: .88em; }
.unit { display: inline-block; max-width: 100%; }
.short { white-space: nowrap; }
.label { color: var(--soft); font-size: .88rem; font-style: italic; }
.verdict { padding: .05rem .5rem; border: 1px solid var(--tone);
  border-radius: .7rem; background: var(--tint); color: var(--tone); font-size: .78rem;
  font-weight: 600; overflow-wrap: normal;
  -webkit-box-decoration-break: clone; box-decoration-break: clone; }
.verdict.assumed { border-style: dashed; }
.kind { color: var(--soft); font-size: .78rem; }
.place { color: var(--soft); font-size: .85rem; }
.remark { color: var(--tone); font-size: .8rem; }
.card > .id { margin-right: .4rem; font: 600 1.05rem/1.5 system-ui, Helvetica, Arial, sans-serif; }
.card > .label:not(.note) { margin-left: .4rem; }
.note, .kind, .place, th .label, td .remark { display: block; margin-top: .15rem; line-height: 1.35; }
.bar { display: flex; gap: 2px; height: .45rem; margin: .6rem 0 1.1rem; }
.bar span { border-radius: 2px; background: var(--tone); }

.card { margin: .8rem 0; padding: .8rem 1.1rem; border: 1px solid var(--line);
  border-left: 5px solid var(--tone); border-radius: 6px; break-inside: avoid; }
.card .statement { margin: .4rem 0 .5rem; font-size: 1.12rem; line-height: 1.45; }
.card.undecided .statement { color: var(--soft); }
.statement, .math { font-family: var(--serif); }
.statement { margin: 0; font-size: 1.04rem; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .1rem .8rem;
  margin: .3rem 0 0; font-size: .88rem; }
dt { color: var(--soft); overflow-wrap: normal; }
dd { margin: 0; }
.card dl, td dl { grid-template-columns: 5.6rem minmax(0, 1fr); }
.says { margin-bottom: .3rem; }
.card dl.checked { grid-template-columns: fit-content(40%) minmax(0, 1fr); margin: .5rem 0; font-size: 1rem; }
.checked dt { overflow-wrap: anywhere; }
.others { gap: .4rem 1.2rem; margin-top: 1rem; font-size: .95rem; }

table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: .55rem .6rem; border-top: 1px solid var(--line); text-align: left;
  vertical-align: baseline; font-weight: normal; }
.part th { padding-left: 1.8rem; }
.part th, .part td { border-top-style: dotted; }
.erratum dl { margin: 0; font-size: .95rem; }
.names { width: 13.5rem; }
.verdicts { width: 12.2rem; }
tr { break-inside: avoid; }
tr:target { background: var(--tint); }

details { padding: .35rem 0; border-top: 1px solid var(--line); }
summary { cursor: pointer; }
details > div { margin: 0 0 1rem 1.1rem; }
.proof p { margin: 0 0 .2rem; }
.proof th { color: var(--soft); overflow-wrap: normal; }
.numbers { width: 2.6rem; }
.ranges { width: 21rem; }
.branches { display: block; color: var(--soft); font-size: .9rem; }
a.kind { color: var(--link); }

.math { font-style: normal; }
.math sup, .math sub { line-height: 0; font-size: .72em; }
.math sup::after { content: "\2060"; }
.math b { position: absolute; opacity: 0; font-size: 0; }
.word { padding: 0 .25em; color: var(--soft); }
.root { border-top: 1px solid; padding: 0 .1em; }
.frac { display: inline-flex; flex-direction: column; margin: 0 .1em; font-size: .76em;
  line-height: 1.15; text-align: center; vertical-align: middle; }
.frac > span:last-child { border-top: 1px solid; }
.cases { display: inline-grid; grid-template-columns: auto auto; gap: .25rem 1.2rem;
  align-items: baseline; margin: .3rem 0 .3rem .2rem; padding: .15rem 0 .15rem .7rem;
  border-left: 1.5px solid; border-radius: .6rem; vertical-align: middle; }
.definitions { display: grid; grid-template-columns: 8rem minmax(0, 1fr); gap: .3rem 1rem; }
.definitions h3 { margin: .6rem 0; }

.trees { display: flex; flex-wrap: wrap; gap: .7rem; margin: 1rem 0; }
.tree { box-sizing: content-box; max-width: calc(100% - 1.4rem); padding: .5rem .7rem;
  border-radius: 6px; background: #f6f7f9; font: 12px var(--mono); break-inside: avoid; }
.tree path { fill: none; stroke: #9aa3b0; }
.tree rect { fill: var(--tint); stroke: var(--tone); }
.tree .assumed rect { stroke-dasharray: 3 2; }
.tree text { fill: var(--tone); }

figure { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: .4rem 1rem;
  margin: 0; padding: 1rem 0; border-top: 1px solid var(--line); break-inside: avoid; }
figure svg { width: 100%; max-width: 26rem; }
figcaption { order: -1; font-size: .88rem; }
figcaption h3 { margin: 0; color: var(--ink); }
figcaption p:first-of-type { color: var(--ink); }
figcaption p { margin: .4rem 0; }
pre { margin: .3rem 0 .8rem; padding: .7rem .9rem; border-radius: 6px; background: #f3f5f8;
  white-space: pre-wrap; }

@media screen and (max-width: 760px) {
  body { padding: 1.4rem 1rem 3rem; }
  colgroup { display: none; }
  table, tbody, .definitions, .others { display: block; }
  tr { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: .2rem .6rem;
    padding: .6rem 0; border-top: 1px solid var(--line); }
  th, td { padding: 0; border: 0; }
  th + td:not(:last-child) { text-align: right; }
  .proof tr { grid-template-columns: auto minmax(0, 1fr); }
  .proof th + td:not(:last-child) { text-align: left; }
  td:last-child { grid-column: 1 / -1; }
  .others dd { margin-bottom: .5rem; }
  figure { grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr)); }
  figcaption { grid-column: 1 / -1; }
}
@page { margin: 16mm; }
@media print {
  html { font-size: 9pt; }
  body { max-width: none; padding: 0; }
  nav { display: none; }
  a { color: inherit; }
  .tree { zoom: .8; }
  #pictures { break-before: page; }
}
)css";

}  // namespace pivotcert::report
