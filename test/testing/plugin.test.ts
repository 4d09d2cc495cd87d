import { expect, test } from 'vitest'
import { lean, project, until, VITEST } from '../support/project.js'

const CONFIG = `import { arbitype } from 'arbitype/vite'\nexport default { plugins: [arbitype()] }`
const HEAD = `import { arbitraryOf, forAll, fuzz } from 'arbitype/test'\nimport * as fc from 'fast-check'\nimport { expect, test } from 'vitest'\n`

async function messagesOf(user) {
  const { testResults } = JSON.parse((await user.node([VITEST, 'run', '--reporter=json'])).stdout)
  return Object.fromEntries(
    testResults
      .flatMap((file) => file.assertionResults)
      .map(({ title, failureMessages }) => [title, failureMessages.join()]),
  )
}

test('types become arguments in a real vitest run', async () => {
  const user = project({
    'vitest.config.ts': CONFIG,
    'order.ts': 'export interface Order { lines: { qty: number }[] }',
    'shop.ts': `export class Money { constructor(readonly cents: number) {} }
      export const size = (list: string[]): number => list[0].length
      export const refuses = (n: number): boolean => { if (n < 0) throw new TypeError('no'); return true }
      export const spins = (n: number): void => { while (n === 1) {} }
      export const same = async <T,>(value: T): Promise<T> => value`,
    'a.test.ts': `${HEAD}import type { Order } from './order'
      import { Money, refuses, same, size, spins } from './shop'
      class Own { constructor(readonly tag: 'a' | 'é') {} }
      test('imported', () => forAll((order: Order) => { expect(order.lines).toEqual([]) }))
      test('instances', () => forAll((money: Money, own: Own) => money instanceof Money && own instanceof Own))
      test('arbitraryOf', () => fc.assert(fc.property(arbitraryOf<[Money, 1]>(), ([money, one]) => money instanceof Money && one === 1)))
      test('crash', () => fuzz(size))
      test('hang', () => fuzz(spins, { runs: 1000 }))
      test('refusal', () => fuzz(refuses))
      test('generic', () => fuzz(same))`,
  })
  const messages = await messagesOf(user)
  expect(messages).toMatchObject({
    instances: '',
    arbitraryOf: '',
    refusal: '',
    generic: '',
    hang: expect.stringContaining('spins(1)'),
  })
  expect(messages.crash).toMatch(/size\(\[\]\)[^]*shop\.ts:2:/)
  const { stderr } = await user.node([VITEST, 'run', '-t', 'imported'])
  expect(stderr).toMatch(/\(\{ lines: \[\{ qty: 0 \}\] \}\)[^]*a\.test\.ts:7:\d+[^]*- Expected/)
})

test('without the plugin, a class of the test file says what to add', async () => {
  const user = lean({
    'a.test.ts': `${HEAD}class Own { #n = 1 }\ntest('a', () => forAll((own: Own) => true))\ntest('b', () => fuzz((own: Own) => 1))\ntest('c', () => arbitraryOf<Own[]>())`,
  })
  expect(Object.values(await messagesOf(user))).toEqual(Array(3).fill(expect.stringContaining('plugins: [arbitype()]')))
})

test('watch mode picks up a changed type', async () => {
  const user = lean({
    'vitest.config.ts': CONFIG,
    'tone.ts': `export type Tone = 'warm'`,
    'a.test.ts': `${HEAD}import type { Tone } from './tone'\ntest('warm', () => forAll((tone: Tone) => tone === 'warm'))`,
  })
  const { child, output, ended } = user.start([VITEST, '--watch'], { CI: '' })
  try {
    await until(() => output.stdout.includes('Waiting for file changes'))
    user.write('tone.ts', `export type Tone = 'warm' | 'cold'`)
    await until(() => output.stderr.includes('Property failed for ("cold")'))
  } finally {
    child.kill()
    await ended
  }
})
