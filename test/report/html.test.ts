import { pathToFileURL } from 'node:url'
import { type Browser, chromium } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { programIn } from '../support/programs.js'
import { type Project, project } from '../support/project.js'

const CHROMIUM = programIn('TEST_CHROMIUM', 'Chromium')
const TRAP = '</script><img src=x onerror="document.title=1">'

const SHOP = `// ${TRAP}
export function first(names: string[]): number {
  return names[0].length
}
export function label(count: number, unit?: string): string {
  return \`\${count} \${unit}\`
}
export function rate(isBig: boolean): number {
  if (typeof isBig !== 'string') isBig = !isBig
  if (Date.now() < 0) return 'never reached'.length
  return ['hunter2-hunter2', ${JSON.stringify(TRAP)}].length
}
export function trapped(text: ${JSON.stringify(TRAP)}): number {
  return (JSON.parse('null') as number[])[text.length]
}
/** @arbitype skip */
export function old(): void {}
`

describe.skipIf(!CHROMIUM)('in a browser', () => {
  let browser: Browser
  let shop: Project
  beforeAll(async () => {
    const quiet = '--disable-gpu --disable-quic --disable-background-networking --disable-component-update'
    browser = await chromium.launch({ executablePath: CHROMIUM, args: quiet.split(' ') })
    shop = project({ 'shop.ts': SHOP, '.env': 'API_KEY=hunter2-hunter2' })
    await shop.fuzz('shop.ts', '--no-save', '--html', 'out/report.html')
  }, 60_000)
  afterAll(() => browser.close())

  async function open(user: Project, file: string, options = {}) {
    const page = await browser.newPage(options)
    const url = pathToFileURL(user.path(file)).href
    const trouble: string[] = []
    page.on('request', (request) => request.url() !== url && trouble.push(request.url()))
    page.on('console', (message) => trouble.push(message.text()))
    page.on('pageerror', ({ message }) => trouble.push(message))
    await page.goto(url)
    return { page, trouble, texts: (selector: string) => page.locator(selector).allTextContents() }
  }

  test('the page sums up, shows each finding and each cause, and keeps text as text', async () => {
    const { page, trouble, texts } = await open(shop, 'out/report.html')
    expect((await texts('nav a')).join()).toMatch(/^2 failed,1 with warnings only,1 skipped.*,66% of 9 branches/)
    expect(await texts('.finding h3')).toContain(`trapped(${JSON.stringify(TRAP)})`)
    const [card] = await texts('.finding:has-text("first([])")')
    expect(card).toContain('return names[0].length')
    expect(card).toContain('npx arbitype fuzz shop.ts --only first --seed 1')
    expect((await texts('#untried ~ article'))[0]).toMatch(/1 target: left out on purpose.*Remedy: Remove the tag/)
    expect(await page.locator('img').count()).toBe(0)
    expect(shop.read('out/report.html')).not.toContain('hunter2')
    expect(trouble).toEqual([])
  })

  test('the keyboard filters the findings, and leads to the marked source', async () => {
    const { page, texts } = await open(shop, 'out/report.html')
    const shown = () => texts('.finding:visible h3')
    await page.getByLabel('Severity').selectOption('warning')
    expect(await shown()).toEqual(['label(0)'])
    await page.getByLabel('Severity').selectOption('')
    await page.getByLabel('Check').selectOption('crash')
    expect(await shown()).toHaveLength(2)
    await page.getByLabel('Name').pressSequentially('FIRST')
    expect(await shown()).toEqual(['first([])'])
    await page.keyboard.press('Tab')
    await page.keyboard.press('Enter')
    expect(await page.locator('.line:target').innerText()).toContain('names[0]')
    expect((await texts('details mark')).join('')).toBe("ifreturn 'never reached'.lengthfunction old(): void {}")
  })

  test('a dark, narrow screen needs no sideways scrolling', async () => {
    const { page } = await open(shop, 'out/report.html', { colorScheme: 'dark', viewport: { width: 320, height: 600 } })
    await page.locator('summary:has(code)').click()
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320)
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(20, 23, 28)')
  })

  test('merged shards give the page of a whole run', async () => {
    for (const index of [1, 2]) {
      const { report } = await shop.fuzz('shop.ts', '--no-save', '--shard', `${index}/2`)
      shop.write(`${index}.json`, JSON.stringify(report))
    }
    await shop.run('merge', '1.json', '2.json', '--html', 'merged.html')
    expect(shop.read('merged.html')).toBe(shop.read('out/report.html'))
  })

  test('a change has its two sides', async () => {
    const rate = (factor: number) => `export const rate = (n: 30) => n * ${factor}`
    const user = project({ 'old.ts': rate(2), 'new.ts': rate(3) })
    await user.run('diff', 'new.ts', '--base', 'old.ts', '--seed', '1', '--html', 'diff.html')
    const { texts } = await open(user, 'diff.html')
    expect(await texts('.sides dd')).toEqual(['60', '90'])
    expect(await texts('.again')).toEqual(['npx arbitype diff new.ts --base old.ts --only rate --seed 1'])
    expect(await texts('summary code')).toEqual(['new.ts'])
  })

  test('sample --stats has a chart and examples for each path', async () => {
    const user = project({
      'a.json': JSON.stringify({
        type: 'object',
        required: [TRAP],
        additionalProperties: false,
        properties: { [TRAP]: { enum: [TRAP, 1] } },
      }),
    })
    expect((await user.run('sample', 'a.json', '--html', 'a.html')).stderr).toContain('Add --stats')
    await user.run('sample', 'a.json', '--stats', '--html', 'a.html')
    const { page, texts, trouble } = await open(user, 'a.html')
    expect(await page.locator('article rect').count()).toBe(2)
    expect((await texts('li')).toSorted()).toEqual([JSON.stringify(TRAP), '1'])
    expect(trouble).toEqual([])
  })
})
