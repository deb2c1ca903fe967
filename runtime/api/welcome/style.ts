export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1a2130; --soft: #556074; --line: #dfe3ea; --edge: #838da0;
  --accent: #2953cc; --on-accent: #fff; --bad: #b3261e; --good: #17693a; --note: #fff7e3; --note-line: #e6c36a;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #10141b; --card: #191f2a; --ink: #e7eaf0; --soft: #a3adbf; --line: #2b3444; --edge: #69758b;
    --accent: #8fb0ff; --on-accent: #0d1526; --bad: #ff9d94; --good: #7fdba3; --note: #2a2413; --note-line: #6b5720;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 50rem; margin: 0 auto; padding: 0 1.25rem 3rem;
  background: var(--page); color: var(--ink); font: 1rem/1.5 system-ui, sans-serif;
}
header { display: flex; align-items: center; justify-content: space-between; min-height: 5rem; }
header:has(#logout[hidden]) { justify-content: center; margin-top: 8vh; }
.brand { display: flex; align-items: center; gap: .6rem; font-size: 1.2rem; font-weight: 650; }
.brand rect { fill: var(--accent); }
.brand path { fill: none; stroke: var(--on-accent); stroke-width: 2.2; stroke-linecap: round; stroke-linejoin: round; }
h1, h2 { margin: 0; line-height: 1.25; font-weight: 650; }
h1 { font-size: 1.5rem; outline: none; }
h2 { font-size: 1.1rem; }
p { margin: .4rem 0 0; color: var(--soft); overflow-wrap: anywhere; }
strong { color: var(--ink); font-weight: 600; }
a { color: var(--accent); }
code { font: .875rem/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; color: var(--ink); }
p code { white-space: nowrap; font-size: .9em; }
.card, .note { margin-top: 1.25rem; border: 1px solid var(--line); border-radius: .75rem; }
.card { padding: 1.5rem; background: var(--card); }
.narrow { max-width: 25rem; margin: 0 auto; padding: 2rem; }
.note { padding: 1rem 1.5rem; border-color: var(--note-line); background: var(--note); color: var(--ink); }
.aside { margin-top: 1.25rem; font-size: .875rem; }
label { display: block; margin: 1rem 0 .3rem; font-size: .875rem; font-weight: 600; }
label span { margin-left: .3rem; color: var(--soft); font-weight: 400; }
input, select, button { height: 2.6rem; padding: 0 .75rem; border: 1px solid var(--edge); border-radius: .5rem; font: inherit; }
input, select { width: 100%; background: var(--card); color: inherit; }
::placeholder { color: var(--soft); }
button { padding: 0 1.1rem; border-color: var(--accent); background: var(--accent); color: var(--on-accent); font-weight: 600; cursor: pointer; }
button:hover { filter: brightness(1.08); }
[aria-busy=true] button { cursor: progress; opacity: .7; }
.quiet { height: 2.1rem; padding: 0 .8rem; border-color: var(--edge); background: var(--card); color: inherit; font-size: .875rem; }
.narrow button { width: 100%; margin-top: 1.5rem; }
a:focus-visible, button:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
input:focus-visible, select:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
[role=alert], [role=status] { margin-top: .9rem; font-size: .875rem; font-weight: 500; }
[role=alert] { color: var(--bad); }
[role=status] { color: var(--good); }
p:empty { margin: 0; }
.row { display: grid; grid-template-columns: 1fr auto auto auto; align-items: end; column-gap: .75rem; }
.row [role=alert] { grid-column: 1 / -1; }
.command { display: flex; align-items: center; gap: 1rem; margin-top: 1rem; padding: .75rem 1rem; border-radius: .5rem; background: var(--page); }
pre { flex: 1; margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: auto 1fr; align-items: baseline; gap: .5rem 2rem; margin: 1rem 1rem 0; }
dd { margin: 0; color: var(--soft); font-size: .875rem; }
@media (max-width: 44rem) {
  .row, dl { grid-template-columns: 1fr; gap: 0; }
  .row button { margin-top: 1.25rem; }
  .command { flex-direction: column; align-items: start; }
  dl { margin-inline: 0; }
  dd { margin-bottom: .6rem; }
}
`;
