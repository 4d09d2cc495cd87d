import { expect, test } from 'vitest'
import { project, TSX, VITEST } from '../support/project.js'

const MODELS = `import * as z from 'zod'
export const Crate = z.object({ kilos: z.int() })
export type Crate = z.infer<typeof Crate>
export const hasSlot = (text: string): boolean => text.includes('$[') && text.includes(']')`

const HEAD = `import { registry } from 'arbitype'
import { forAll } from 'arbitype/test'
import * as fc from 'fast-check'
import * as models from './models.js'
`
const BY_SCHEMA = `forAll((crate: models.Crate) => crate.kilos === 12, { registry: registry.add(models.Crate, fc.constant({ kilos: 12 })) })`

const user = project({
  'models.ts': MODELS,
  'schema.test.ts': `${HEAD}import { test } from 'vitest'\ntest('entry', () => ${BY_SCHEMA})`,
  'older.ts': `${HEAD}import { fileURLToPath } from 'node:url'
const file = fileURLToPath(new URL('models.ts', import.meta.url)).replaceAll('\\\\', '/')
Reflect.set(globalThis, '__vitest_worker__', { moduleCache: new Map([[file, { exports: models }]]) })
${BY_SCHEMA}`,
  'open.ts': `${HEAD}import * as z from 'zod'
const own = { registry: registry.add('unknown', fc.constant('u')).add('any', fc.constant('a')).add('object', fc.constant(['o'])) }
forAll((a: any, u: unknown[], o: object) => a === 'a' && u.every((each) => each === 'u') && String(o) === 'o', own)
forAll([z.any(), z.object({ u: z.unknown() })], (a, { u = 'u' }) => a === 'a' && u === 'u', own)`,
  'marks.ts': `${HEAD}forAll((text: string) => !(models.hasSlot(text) && text.length > 3), { seed: 1, save: false })`,
})

test("an entry for a schema serves the schema's type in vitest", async () => {
  expect(await user.node([VITEST, 'run'])).toMatchObject({ status: 0 })
})

test('also where the runner lists its modules as vitest 3 does', async () => {
  expect(await user.node([...TSX, 'older.ts'])).toMatchObject({ status: 0 })
})

test('entries for any, unknown and object serve types and schemas', async () => {
  expect(await user.node([...TSX, 'open.ts'])).toMatchObject({ status: 0 })
})

test('marks with a dollar sign are mixed in, around other text', async () => {
  expect((await user.node([...TSX, 'marks.ts'])).stderr).toContain('Property failed')
})
