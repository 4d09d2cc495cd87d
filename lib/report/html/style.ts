export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f6f7f9; --rule: #d5d9e0; --text: #1c2028; --faint: #59616e; --link: #0b5cc4;
  --error: #b91c2c; --warning: #8a5a00; --good: #17733a; --gap: #ffe0e0; --here: #fff3c4;
  --keyword: #8232b8; --string: #12662f; --number: #0b5cc4;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171c; --panel: #1c2027; --rule: #363c47; --text: #e3e7ee; --faint: #9aa4b2; --link: #7db4ff;
    --error: #ff8a94; --warning: #e9b949; --good: #63d28a; --gap: #54232a; --here: #3d3514;
    --keyword: #d2a4ff; --string: #8fdba3; --number: #8fc0ff;
  }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0 auto; padding: 1rem; max-width: 68rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.4rem }
h2 { margin: 2rem 0 .6rem; font-size: 1.15rem }
h3 { margin: 0; font-size: 1rem }
p { margin: .35rem 0 }
a { color: var(--link) }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px }
code, pre { font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; tab-size: 2 }
pre { margin: 0 }
h3 code { font-size: 14px; font-weight: 600 }
.faint { color: var(--faint) }
.error { color: var(--error) } .warning { color: var(--warning) } .good { color: var(--good) }
.tiles, .charts, .sides { display: grid; gap: .6rem; margin: .8rem 0 }
.tiles { grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)) }
.tiles a { display: block; padding: .6rem .8rem; border: 1px solid var(--rule); border-radius: 8px;
  background: var(--panel); color: inherit; text-decoration: none }
.tiles b { display: block; font-size: 1.7rem; line-height: 1.2 }
form { display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center }
input, select { max-width: 100%; padding: .25rem .4rem; border: 1px solid var(--faint); border-radius: 6px;
  background: var(--page); color: inherit; font: inherit }
article { margin: .8rem 0; padding: .7rem .9rem; border: 1px solid var(--rule); border-radius: 8px }
.finding { content-visibility: auto; contain-intrinsic-size: auto 16rem }
.finding[data-severity=error] { border-left: 4px solid var(--error) }
.finding[data-severity=warning] { border-left: 4px solid var(--warning) }
.again { user-select: all }
.sides { grid-template-columns: 1fr 1fr }
.sides dt { color: var(--faint) }
.sides dd { margin: 0; padding: .4rem .6rem; border-radius: 6px; background: var(--panel) }
.code { margin: .5rem 0; padding: .4rem 0; border-radius: 6px; background: var(--panel) }
.line { display: block; position: relative; min-height: 1.55em; padding: 0 .5rem 0 6.5ch }
.line::before { content: attr(data-line); position: absolute; left: 0; width: 5ch; text-align: right; color: var(--faint) }
.here, .line:target { background: var(--here) }
mark { background: var(--gap); color: inherit; text-decoration: underline dotted var(--error) }
.k { color: var(--keyword) } .s { color: var(--string) } .n { color: var(--number) } .c { color: var(--faint) }
details { border-top: 1px solid var(--rule) }
summary { padding: .35rem 0; cursor: pointer }
summary .faint { float: right; margin-left: 1rem }
ul { margin: .3rem 0 .6rem; padding-left: 1.3rem }
meter { width: 5rem; margin-left: .5rem }
.charts { grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)) }
.charts article { margin: 0 }
table { width: 100%; border-collapse: collapse; table-layout: fixed; font-size: 13px }
th { width: 42%; text-align: left; font-weight: normal }
td:last-child { width: 5.5ch; text-align: right }
svg { display: block; width: 100%; height: .8rem; fill: var(--link) }
`
