import { runInNewContext } from 'node:vm'
import * as esbuild from 'esbuild'
import * as vite from 'vite'
import { describe, expect, test } from 'vitest'
import { installed } from '../support/installed.js'
import { JEST } from '../support/project.js'

const SCHEMA = "jsonSchema({ type: 'integer', minimum: 7, maximum: 7 })"
const LOADS = `const hasAjv = () => Object.keys(require.cache).some((file) => /node_modules.ajv/.test(file))
  forAll(['uint8'], () => true, { registry: realistic() })
  const before = hasAjv()
  console.log(before, sample(${SCHEMA})[0], hasAjv())`

const user = installed({
  'loads.mjs': `import { createRequire } from 'node:module'
    import { jsonSchema, sample } from 'arbitype'
    import { realistic } from 'arbitype/realistic'
    import { forAll } from 'arbitype/test'
    const require = createRequire(import.meta.url)
    ${LOADS}`,
  'loads.cjs': `const { jsonSchema, sample } = require('arbitype')
    const { realistic } = require('arbitype/realistic'), { forAll } = require('arbitype/test')
    ${LOADS}`,
  'a.test.cjs': `const { jsonSchema, sample } = require('arbitype')
    test('a schema', () => expect(sample(${SCHEMA})[0]).toBe(7))`,
  'without.js': `import { sample } from 'arbitype'
    import { realistic } from 'arbitype/realistic'
    report(sample('uint8', { count: 7, registry: realistic() }).length)`,
  'with.js': `import { jsonSchema, sample } from 'arbitype'
    report(sample(${SCHEMA})[0])`,
  'config/a.ts': 'export interface Seven { n: number }\nexport const f = (a: Seven): number => (null as any)[a.n]',
  'config/late.ts': `import { jsonSchema, registry } from 'arbitype'
    const Seven = () => jsonSchema({ properties: { n: { const: 7 } }, required: ['n'], additionalProperties: false })
    export default { registry: registry.add('Seven', ({ of }) => of(Seven())) }`,
})

test.each(['loads.mjs', 'loads.cjs'])('%s loads Ajv only when a JSON Schema needs it', async (file) => {
  expect(await user.node([file])).toMatchObject({ stdout: 'false 7 true\n' })
})

test('Jest loads it in time', async () => {
  const config = JSON.stringify({ testRegex: 'a\\.test\\.cjs$', transform: {} })
  const { stderr } = await user.node([JEST, '--no-cache', `--config=${config}`])
  expect(stderr).toMatch(/Tests: +1 passed/)
})

test('a contained worker loads it in time', async () => {
  const { stdout } = await user.node([
    user.cli,
    'fuzz',
    'config/a.ts',
    '--config',
    'config/late.ts',
    '--runs',
    '5',
    '--json',
  ])
  expect(JSON.parse(stdout).targets[0].findings[0].call).toBe('f({ n: 7 })')
})

const bundlers = {
  esbuild: async (entry: string) => {
    const { outputFiles } = await esbuild.build({ entryPoints: [entry], bundle: true, write: false })
    return outputFiles[0].text
  },
  Vite: async (entry: string) => {
    const lib = { entry, name: 'app', formats: ['iife' as const] }
    const built = await vite.build({
      root: user.folder,
      configFile: false,
      logLevel: 'error',
      build: { lib, write: false },
    })
    return (built as vite.Rollup.RollupOutput[])[0].output[0].code
  },
}

describe.each(Object.entries(bundlers))('a browser bundle by %s', (_, bundle) => {
  test.each([
    ['without.js', false],
    ['with.js', true],
  ])('of %s runs, and whether it holds Ajv is %s', async (file, hasAjv) => {
    const code = await bundle(user.path(file))
    const reported: unknown[] = []
    runInNewContext(code, {
      report: (value: unknown) => reported.push(value),
      setTimeout,
      clearTimeout,
      URL,
      TextEncoder,
      TextDecoder,
    })
    expect(reported).toEqual([7])
    // A message of Ajv's core, which outlives minifying.
    expect(code.includes('no schema with key or ref')).toBe(hasAjv)
  })
})
