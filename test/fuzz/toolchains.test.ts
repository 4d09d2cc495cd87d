import { cpSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, lean, NO_NODE_TYPES, project } from '../support/project.js'

const tsconfig = (compilerOptions: object, more = {}) =>
  JSON.stringify({ compilerOptions: { strict: true, ...compilerOptions }, ...more })
/** A target that passes only if an expression is true. */
const holds = (expression: string) => `export const check = (): true => (${expression}) as true`

test.each(
  Object.entries({
    'the tsconfig that owns a file': {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': tsconfig(
        { paths: { '@/*': ['./src/*'] }, experimentalDecorators: true },
        { include: ['src'] },
      ),
      'src/one.ts': 'export const one = 1',
      'src/a.ts': `import { one } from '@/one'\nlet seen: unknown\nclass A { @((_: object, key: string) => void (seen = key)) b = 1 }\n${holds("one === 1 && seen === 'b'")}`,
    },
    'decorator metadata': {
      'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      'src/kinds.ts':
        "export enum Tone { Warm = 'w' }\nexport type Id = number\nexport interface Plain {}\nexport class Part {}",
      'src/a.ts': `import 'reflect-metadata'
        import { Id, Part, Plain, Tone } from './kinds'
        const mark = (..._: any[]) => {}
        @mark class A { @mark tone!: Tone; @mark id?: Id; @mark all!: Part[]; @mark when!: Date; @mark maybe!: string | null
          constructor(part: Part, plain: Plain) {} @mark async run(on: boolean) {} }
        const names = (key: string, member?: string) => [Reflect.getMetadata('design:' + key, member ? A.prototype : A, member!)].flat().map((each) => each.name)
        ${holds(`[...['tone', 'id', 'all', 'when', 'maybe'].map((key) => names('type', key)), names('paramtypes'), names('paramtypes', 'run'), names('returntype', 'run')].join() === 'String,Number,Array,Date,Object,Part,Object,Boolean,Promise'`)}`,
    },
    'an ambient const enum': {
      'tsconfig.json': tsconfig({}),
      'src/global.d.ts': 'declare const enum Level { Low = 3 }',
      'src/tones.d.ts': "export declare const enum Tone { Warm = 'w' }",
      'src/a.ts': `import { Tone } from './tones'\n${holds("Level.Low === 3 && Tone['Warm'] === 'w'")}`,
    },
    customConditions: {
      'tsconfig.json': tsconfig({ customConditions: ['source'], moduleResolution: 'bundler' }),
      'package.json': '{ "imports": { "#one": { "source": "./one.ts", "default": "./dist/one.js" } } }',
      'one.ts': 'export const one = 1',
      'src/a.ts': `import { one } from '#one'\n${holds('one === 1')}`,
    },
    'require.main': { 'src/a.ts': `if (require.main === module) process.exit(1)\n${holds('true')}` },
    'UTF-16': { 'src/a.ts': Buffer.from(`\uFEFF${holds("'é'.length === 1")}`, 'utf16le') },
    'a cycle that loads only from its index': {
      'src/index.ts': "export * from './a'\nexport * from './b'",
      'src/a.ts': `import { b } from './index'\nexport const a = [1]\n${holds('b === 1')}`,
      'src/b.ts': "import { a } from './a'\nexport const b = a.length",
    },
    'import.meta.env, styles and assets': {
      '.env': 'VITE_SHOP=corner',
      'src/a.md': '# text',
      'src/a.module.css': '',
      'src/a.scss': '',
      'node_modules/kit/logo.svg': '',
      'src/a.ts': `import text from './a.md?raw'\nimport styles from './a.module.css'\nimport './a.scss'\nimport logo from 'kit/logo.svg'
        ${holds("import.meta.env.DEV && import.meta.env.VITE_SHOP === 'corner' && text === '# text' && styles.box === 'box' && logo.endsWith('.svg')")}`,
    },
    'env files, of which the first wins': {
      '.env.test': 'A=test',
      '.env': 'A=plain\r\nexport B="plain ${A}" # why\r\nNO_COLOR=file',
      '.env.example': '\uFEFFA=example\nB=example\nC=example',
      'src/a.ts': holds(
        "['A', 'B', 'C', 'NO_COLOR'].map((name) => process.env[name]).join() === 'test,plain test,example,1'",
      ),
    },
    'a setup module': {
      'arbitype.config.ts': "export default { setup: ['setup.ts'], envFile: 'other.env' }",
      'other.env': 'A=other',
      'setup.ts': 'Object.assign(globalThis, { ready: process.env.A })',
      'src/a.ts': `const early = (globalThis as any).ready\n${holds("early === 'other'")}`,
    },
    'a default type argument': {
      'src/a.ts': `export const check = <T = number>(n: 1 | 2, fill?: T): T[] => Array.from({ length: n }, (_, index) => (fill === undefined ? index : fill) as T)`,
    },
  }),
)('%s', async (_, files) => {
  const user = project({ ...NO_NODE_TYPES, ...files }, ['reflect-metadata'])
  // This process has variables of its own, which would stand in the way of the files'.
  const hasVariables = Object.keys(files).some((name) => name.includes('.env'))
  const { report } = await (hasVariables ? user.fuzz('src', '--runs', '5') : user.fuzzHere('src', { runs: 200 }))
  expect(report.targets).toMatchObject([{ name: 'check', status: 'passed', findings: [] }])
})

test('with --allow, no env file is read unasked', async () => {
  const user = lean({ '.env': 'A=1', 'a.ts': holds('process.env.A === undefined') })
  expect((await user.fuzz('a.ts', '--allow', 'net', '--runs', '1')).status).toBe(0)
  expect((await user.fuzz('a.ts', '--allow', 'net', '--runs', '1', '--env-file', '.env')).status).toBe(1)
  // Without the `--`, Node itself looks for the env file first.
  for (const flag of ['--env-file', '--setup'])
    expect(await user.node(['--', CLI, 'fuzz', 'a.ts', flag, 'gone'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('gone'),
    })
})

test('a template stands in for the env files, and a variable that a validator misses is named', async () => {
  const source = `if (!Object.keys(process.env).includes('DB_KIND')) throw new Error('DB_KIND is wrong')\n${holds('true')}`
  expect((await lean({ 'env-example': 'DB_KIND=a', 'a.ts': source }).fuzz('a.ts', '--runs', '5')).by.check.status).toBe(
    'passed',
  )
  expect((await lean({ 'a.ts': source }).fuzz('a.ts', '--runs', '5')).by.check).toMatchObject({
    status: 'inconclusive',
    reason: expect.stringContaining('It needs the variable DB_KIND'),
  })
})

test('a package is read under an alias, and by types that its exports leave out', async () => {
  const { report } = await project({
    'node_modules/other/package.json': '{ "name": "its-name", "types": "all.d.ts" }',
    'node_modules/other/all.d.ts': "declare module 'its-name' { export function one<T>(item: T): T }",
    'node_modules/other/index.js': 'exports.one = (item) => item',
    'node_modules/old/package.json': '{ "name": "old", "types": "all.d.ts", "exports": { ".": "./dist/a.js" } }',
    'node_modules/old/all.d.ts': 'export function two<T>(item: T): T',
    'node_modules/old/dist/a.js': 'exports.two = (item) => item',
  }).fuzz('other', 'old', '--runs', '20')
  expect(report.targets).toMatchObject([
    { name: 'two', status: 'passed' },
    { name: 'one', status: 'passed' },
  ])
})

test("sample follows a package's paths from the root of a monorepo", async () => {
  const { stdout } = await project({
    'packages/a/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    'packages/a/src/one.ts': "import * as z from 'zod'\nexport const One = z.literal(1)",
    'packages/a/src/x.ts': "import { One } from '@/one'\nexport const X = One",
  }).run('sample', 'packages/a/src/x.ts#X', '--count', '1')
  expect(JSON.parse(stdout)).toEqual([1])
})

test('without its peers, the command says what to install', async () => {
  const user = project()
  cpSync(dirname(CLI), user.path('dist'), { recursive: true })
  for (const name of ['fast-check', 'io-ts']) rmSync(user.path(`node_modules/${name}`))
  expect(await user.node(['dist/cli.js', 'fuzz', 'src'], { NODE_PATH: '' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--save-dev fast-check(@4)? io-ts/),
  })
})

test.runIf(Number.parseInt(process.versions.node) < 22)('a fast-check that this Node cannot run is named', async () => {
  const user = project()
  cpSync(dirname(CLI), user.path('dist'), { recursive: true })
  rmSync(user.path('node_modules/fast-check'))
  user.write('node_modules/fast-check/package.json', '{ "version": "5.0.0" }')
  user.write('node_modules/fast-check/index.js', '')
  expect(await user.node(['dist/cli.js', 'fuzz', 'src'], { npm_config_user_agent: 'pnpm/10' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('pnpm add --save-dev fast-check@4'),
  })
})
