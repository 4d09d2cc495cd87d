import { expect, test } from 'vitest'
import { callsOf, lean } from '../support/project.js'

const DEPENDENCY = {
  'node_modules/dep/package.json': '{ "main": "index.js" }',
  'node_modules/dep/index.js': `const current = { renderer: null }
    exports.useCount = function useCount() { return current.renderer.count }
    exports.Big = class Big { constructor(n) { this.n = n } static slow() { for (;;); } }`,
  'node_modules/dep/index.d.ts': `export function useCount(): number
    export class Big { constructor(n: number); n: number; static slow(): Big }`,
}

test("a hook is no crash, and a dependency's class is built by its constructor", async () => {
  const { by } = await lean({
    ...DEPENDENCY,
    'a.ts': `import { type Big, useCount } from 'dep'
      export const Counter = (): string => String(useCount())
      export const isZero = (big: Big): boolean => big.n === 0`,
  }).fuzz('a.ts', '--runs', '100')
  expect(by.Counter).toMatchObject({ status: 'inconclusive', reason: expect.stringContaining('calls useCount') })
  expect(by.isZero.status).toBe('passed')
})

test('the type of a class gives something to construct, in a call that compiles', async () => {
  const user = lean({
    'a.ts': 'export const first = (Box: new (n: number) => { all: string[] }): number => new Box(1).all[0].length',
  })
  const calls = callsOf((await user.fuzzHere('a.ts', { runs: 100 })).by.first)
  expect(calls).toEqual(['first(Object(function () { return { all: [] } }))'])
  user.write('call.ts', `import { first } from './a.js'\n${calls[0]}`)
  expect(await user.compile('call.ts')).toMatchObject({ status: 0 })
})
