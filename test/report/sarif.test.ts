import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import draft04 from 'ajv-draft-04'
import formats from 'ajv-formats'
import { expect, test } from 'vitest'
import { CLI, project, ROOT } from '../support/project.js'

const schema = readFileSync(join(ROOT, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), 'utf8')
const validate = formats
  .default(new draft04.default({ strict: false, unicodeRegExp: false }))
  .compile(JSON.parse(schema))

const CODE = `export function first(names: string[]) {
  return names[0].length
}
export function twin(names: string[]) {
  return names[0].length
}
export const label = (unit?: string) => \`one \${unit}\`
`

test('findings are valid SARIF, placed from the root of the repository, and known after a move', async () => {
  const user = project({ '.git/HEAD': '', 'my shop/a.ts': CODE })
  const results = async (seed: number) => {
    const script = `import { fuzzModules } from 'arbitype/node'
      await fuzzModules(['a.ts'], { cwd: 'my shop', seed: ${seed}, runs: 100, jobs: 1, save: false, sarif: '../out.sarif' })`
    await user.node(['--input-type=module', '-e', script])
    const log = JSON.parse(user.read('out.sarif'))
    expect([validate(log), validate.errors]).toEqual([true, null])
    return log.runs[0].results
  }
  const placed = ({ ruleId, level, locations: [{ physicalLocation }] }) =>
    [ruleId, level, physicalLocation.artifactLocation.uri, physicalLocation.region.startLine].join()
  const prints = (all) => all.map(({ partialFingerprints }) => partialFingerprints['arbitype/v1'])
  const before = await results(1)
  expect(before.map(placed)).toEqual([
    'crash,error,my%20shop/a.ts,2',
    'crash,error,my%20shop/a.ts,5',
    'garbage,warning,my%20shop/a.ts,7',
  ])
  expect(before[0].message.text).toContain('first([]): TypeError')
  user.write('my shop/a.ts', `// Moved.\n\n${CODE.replaceAll('  return', '\treturn')}`)
  expect(prints(await results(2))).toEqual(prints(before))
  expect(new Set(prints(before)).size).toBe(3)
})

test('on Windows, the command to run again is quoted for cmd and PowerShell', async () => {
  const finding = { kind: 'crash', severity: 'error', message: 'x', location: 'a.ts:1:1', call: 'f()' }
  const targets = [{ file: 'my shop/a.ts', name: 'user$', line: 1, status: 'failed', findings: [finding] }]
  const user = project({
    'a.json': JSON.stringify({ version: 1, seed: 1, shard: { index: 1, count: 1, run: 'a' }, targets }),
    // Only what prints the report may take this machine for Windows.
    'windows.mjs': `const { parse } = JSON
      JSON.parse = (text) => (text.includes('user$') && Object.defineProperty(process, 'platform', { value: 'win32' }), parse(text))`,
  })
  const again = async (SHELL?: string) =>
    /Again: (.*)/.exec((await user.node(['--import', './windows.mjs', CLI, 'merge', 'a.json'], { SHELL })).stdout)?.[1]
  expect(await again()).toBe(`npx arbitype fuzz "my shop/a.ts" --only 'user$' --seed 1`)
  expect(await again('/bin/bash')).toBe(`npx arbitype fuzz 'my shop/a.ts' --only 'user$' --seed 1`)
})
