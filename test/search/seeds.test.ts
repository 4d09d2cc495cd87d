import { beforeAll, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

/** No search finds a text with a given hash, so only a seed can. */
const HASH = `const hash = (text: string) => [...text].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) | 0, 7)
  const trap = (text: string, wanted: string): number => (hash(text) === Number(wanted) ? (null as any).x : 0)`
const hashOf = (text: string) => text.split('').reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) | 0, 7)
const trap = (expression: string, text: string) => `trap(${expression}, '${hashOf(text)}')`

const PLAIN = ['late', 'row', 'field', 'looped', 'documented']

const user = project({
  'src/a.ts': `${HASH}
    ${PLAIN.map((name) => `export const ${name} = (text: string) => ${trap('text', `${name} qzx`)}`).join('\n')}
    export const curried = (a: string) => (b: string) => ${trap('a + b', 'one qzxtwo')}
    export class Log {
      private all: string
      constructor(first: string) { this.all = first }
      add(text: string): this { this.all += text; return this }
      end(): number { return ${trap('this.all', 'one qzxtwo')} }
      close(): number { return ${trap('this.all', 'six qzxten')} }
    }
    export interface Menu { items: string[] }
    export const menuOf = (): Menu => ({ items: [] })
    export function put(menu: Menu, item: string): void { menu.items.push(item) }
    export const show = (menu: Menu, last: string) => ${trap("menu.items.join('') + last", 'one qzxtwo')}`,
  'test/a.test.ts': `${Array.from({ length: 60 }, (_, index) => `late('case ${index}')`).join('\n')}
    late('late qzx')
    test.each([['a', 1], ['row qzx', compute()]])('%s', (text, expected) => expect(row(text)).toBe(expected))
    const CASES = [{ input: 'a' }, { input: 'field ' + 'qzx' }]
    CASES.forEach((each) => it('works', () => field(each.input)))
    for (const [name, text] of Object.entries({ a: 'a', b: 'looped qzx' })) it(name, () => looped(text))
    const later = curried('one qzx')
    later('two')
    let log
    beforeEach(() => { log = new Log('one qzx') })
    it('other', () => log.add('not this'))
    it('ends', () => { log.add('two'); log.end() })
    it('chains', () => new Log('six').add(' qzx').add('ten').close())
    it('shows', () => { const menu = menuOf(); put(menu, 'one'); put(menu, ' qzx'); show(menu, 'two') })`,
  'README.md': "```sh\nnpm i\n```\n\n```ts\ndocumented('documented qzx') // 0\n```",
})
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzz('src', '--no-save', '--runs', '100')))

test.each(PLAIN)('%s gets the call that shows its fault', (name) => {
  expect(callsOf(by[name])).toEqual([`${name}("${name} qzx")`])
})

test.each([
  ['curried', /^curried\(".*"\)\(".*"\)$/],
  ['Log.end', /new Log\(.*\.end\(\)$/],
  ['Log.close', /new Log\(.*\.close\(\)$/],
  ['show', /^const menu = menuOf\(\); put\(menu, .*show\(menu, /],
])('%s gets the calls before its own too', (name, call) => {
  expect(callsOf(by[name])).toEqual([expect.stringMatching(call)])
})

test('the report says how many were used', () => expect(by.late.seeds).toBe(61))
