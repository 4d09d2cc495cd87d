import { expect, test } from 'vitest'
import { project } from '../support/project.js'

test('sample runs no code for a plain type, and loads the class of a type that has one', async () => {
  const user = project({
    'a.ts': `console.error('top level')
      export class Money { constructor(readonly cents: 1) {} }
      export interface Plain { size: 2; next?: never }
      export interface Priced { prices: [Money] }
      export const encode = (money: Money) => String(money.cents)
      export const decode = (text: string) => new Money(1)`,
  })
  const sample = async (name: string) => {
    const { stdout, stderr } = await user.run('sample', `a.ts#${name}`, '--count', '1')
    return [JSON.parse(stdout), stderr.includes('top level')]
  }
  expect(await sample('Plain')).toEqual([[{ size: 2 }], false])
  expect(await sample('Priced')).toEqual([[{ prices: [{ cents: 1 }] }], true])
})

test('a schema in a CommonJS package may import a file without its ending', async () => {
  const user = project({
    'package.json': '{}',
    'limit.ts': 'export const limit: number = 5',
    'a.ts':
      "import { z } from 'zod'\nimport { limit } from './limit'\nexport const Five = z.int().min(limit).max(limit)",
  })
  expect(JSON.parse((await user.run('sample', 'a.ts#Five', '--count', '1')).stdout)).toEqual([5])
})
