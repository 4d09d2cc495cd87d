import { expect, test } from 'vitest'
import { callsOf, project, TSX } from '../support/project.js'

const IMPORT = "import type { Names } from '../generated/names.js'"
const TYPE = 'export type Names = string[]'

test('a type whose file is generated after a first run is not skipped from the cache', async () => {
  const user = project({
    'generated/other.txt': '',
    'src/a.ts': `${IMPORT}\nexport const first = (names: Names) => names[0].length`,
  })
  const first = async () => (await user.fuzz('src', '--no-save', '--runs', '20')).by.first
  expect((await first()).status).toBe('skipped')
  user.write('generated/names.ts', TYPE)
  expect(callsOf(await first())).toEqual(['first([])'])
})

test('nor is it in a test', async () => {
  const user = project({
    'generated/other.txt': '',
    'src/a.ts': `${IMPORT}\nimport { forAll } from 'arbitype/test'\nforAll((names: Names) => Array.isArray(names))`,
  })
  const run = () => user.node([...TSX, 'src/a.ts'])
  expect((await run()).stderr).toContain('could not resolve')
  user.write('generated/names.ts', TYPE)
  expect(await run()).toMatchObject({ status: 0, stderr: '' })
})
