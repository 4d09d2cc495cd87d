import { createHash } from 'node:crypto'
import { type Content, Markup, markup } from './markup.js'
import { STYLE } from './style.js'

/** The filter, and links into a file that is folded. The page reads well without it. */
const SCRIPT = `
const form = document.querySelector('form')
const findings = [...document.querySelectorAll('.finding')]
function filter() {
  const { check, severity, name } = Object.fromEntries(new FormData(form))
  for (const each of findings) {
    const { dataset } = each
    each.hidden = Boolean(check && dataset.check !== check) || Boolean(severity && dataset.severity !== severity)
      || !dataset.names.toLowerCase().includes(name.trim().toLowerCase())
  }
  form.querySelector('output').value = findings.filter((each) => !each.hidden).length + ' of ' + findings.length
}
function reveal() {
  const line = document.getElementById(location.hash.slice(1))
  const file = line?.closest('details')
  if (!file) return
  file.open = true
  line.scrollIntoView({ block: 'center' })
}
form?.addEventListener('input', filter)
form?.addEventListener('submit', (event) => event.preventDefault())
if (form) filter()
addEventListener('hashchange', reveal)
reveal()
`

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

/** A whole page. Its policy lets nothing load, and nothing run but its own script. */
export function pageOf(title: string, subtitle: string, body: Content): string {
  const policy = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`
  return `${
    markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="${policy}">
      <title>${title}</title>
      <style>${new Markup(STYLE)}</style>
    </head>
    <body>
      <header><h1>${title}</h1><p class="faint">${subtitle}</p></header>
      <main>${body}</main>
      <script>${new Markup(SCRIPT)}</script>
    </body>
    </html>`.source
  }\n`
}
