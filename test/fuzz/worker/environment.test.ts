import { createRequire } from 'node:module'
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { mayMatter, needNamedBy } from '../../../lib/fuzz/worker/environment/diagnose-missing-global.js'
import {
  miss,
  needs,
  unsetVariable,
  watchVariables,
  withSupplied,
} from '../../../lib/fuzz/worker/environment/record-and-supply-needs.js'
import { project } from '../../support/project.js'
import { apart } from './apart.js'

describe('needs', () => {
  beforeEach(() => needs.missed.clear())

  test('a variable that is read and not set is noted, and has a value only while it is supplied', async () => {
    const real = watchVariables()
    onTestFinished(() => void (process.env = real))
    process.env.SHOP_SET = 'set'
    const read = async () => [process.env.SHOP_SET, process.env.SHOP_UNSET, process.env.lower_case]
    expect(await read()).toEqual(['set', undefined, undefined])
    expect([...needs.missed.keys()].filter((key) => /SHOP|lower/.test(key))).toEqual(['variable SHOP_UNSET'])
    expect(await withSupplied([unsetVariable('SHOP_UNSET')], 'x', read)).toEqual(['set', 'x', undefined])
    await expect(
      withSupplied([unsetVariable('SHOP_UNSET')], 'x', () => Promise.reject(new Error('no'))),
    ).rejects.toThrow('no')
    expect(await read()).toEqual(['set', undefined, undefined])
  })

  test('the latest comes last, and their number is bounded', () => {
    for (const name of ['A', 'B', 'A']) miss(unsetVariable(name))
    expect([...needs.missed.keys()]).toEqual(['variable B', 'variable A'])
    for (let n = 0; n < 1000; n++) miss(unsetVariable(`V${n}`))
    expect(needs.missed.size).toBe(200)
  })

  test.each([
    ['process.env.HOST.trim()', true],
    ['process.env["HOST"] ?? "a"', false],
    ['process.env.HOST?.trim()', false],
    ['process.env.HOST === "a"', false],
    ['const { HOST = "a" } = process.env', false],
    ['process.env.HOSTNAME', false],
  ])('whether HOST may matter to %s is %s', (code, matters) => {
    expect(mayMatter(unsetVariable('HOST'), code)).toBe(matters)
  })
})

describe('what an error says is missing', () => {
  test.each([
    ['document', { isDom: true, reason: expect.stringContaining('Install happy-dom or jsdom') }],
    ['__VERSION__', { isDom: false, reason: expect.stringContaining('--setup') }],
    ['Deno', { key: 'global Deno' }],
  ])('%s is a need', (name, need) => {
    expect(
      needNamedBy({ message: `ReferenceError: ${name} is not defined`, location: '' }, ['__VERSION__']),
    ).toMatchObject(need)
  })

  test('a typo is none', () => {
    expect(needNamedBy({ message: 'ReferenceError: docment is not defined', location: '' }, [])).toBeUndefined()
  })

  test.each([
    ['window.navigator.usb.open()', 'global navigator.usb.open'],
    ['(navigator as any).usb!.open()', 'global navigator.usb.open'],
    ['import.meta.hot.open()', 'global import.meta.hot.open'],
    ['order.navigator.open()', undefined],
    ['globalThis.mine.open()', undefined],
  ])('a crash at %s needs %s', (code, key) => {
    const location = `${project({ 'a.ts': `\n${code}` }).path('a.ts')}:2:${code.indexOf('open') + 1}`
    const message = "TypeError: Cannot read properties of undefined (reading 'open')"
    expect(needNamedBy({ message, location }, [])?.key).toBe(key)
  })
})

test('a DOM becomes the globals, notes a missing element, and is cleared between calls and targets', async () => {
  const file = createRequire(import.meta.url).resolve('happy-dom')
  const { reported } = await apart(`import { clearPage, clearStorage, installDom } from './environment/dom.js'
    import { needs, withSupplied } from './environment/record-and-supply-needs.js'
    import { rememberGlobals } from './sandbox/isolate-globals.js'
    rememberGlobals(process.env)
    installDom({ name: 'happy-dom', file: ${JSON.stringify(file)} })
    const find = async () => document.getElementById('root')?.tagName
    const found = [await find(), await withSupplied([needs.missed.get('element')], '', find)]
    const left = () => [localStorage.length, document.body.children.length]
    localStorage.setItem('a', 'b')
    document.body.append(document.createElement('p'))
    report({ isWindow: window === globalThis, found, left: [left(), (clearStorage(), left()), (clearPage(), left())] })`)
  expect(reported).toEqual({
    isWindow: true,
    found: [null, 'DIV'],
    left: [
      [1, 1],
      [0, 1],
      [0, 0],
    ],
  })
})
