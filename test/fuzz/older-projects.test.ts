import { expect, test } from 'vitest'
import { callsOf, NO_NODE_TYPES, project } from '../support/project.js'

const tsconfig = (compilerOptions: object, more = {}) =>
  JSON.stringify({ compilerOptions: { strict: true, ...compilerOptions }, ...more })
/** A target that passes only if an expression is true. */
const holds = (expression: string) => `export const check = (): true => (${expression}) as true`

const COMMONJS = {
  'package.json': '{}',
  'tsconfig.json': tsconfig({ module: 'commonjs', target: 'es2020' }),
  'node_modules/double/index.js': 'module.exports = (n) => n * 2',
  'node_modules/double/index.d.ts':
    'declare function double(n: number): number\ndeclare namespace double {}\nexport = double',
}
const HIDDEN_TYPES = {
  'package.json': '{}',
  'node_modules/old/package.json': '{ "name": "old", "types": "all.d.ts", "exports": { ".": "./dist/a.js" } }',
  'node_modules/old/all.d.ts': 'export type One = 1',
  'node_modules/old/inner/two.d.ts': 'export type Two = 2',
  'node_modules/old/dist/a.js': '',
  'node_modules/new/package.json': '{ "name": "new", "exports": { ".": { "types": "./dist/a.d.ts" } } }',
  'node_modules/new/dist/a.d.ts': 'export type Three = 3',
  'src/a.ts': `import type { One } from 'old'\nimport type { Two } from 'old/inner/two'\nimport type { Three } from 'new'
    export const check = <T>(a: One, b: Two, c: Three, _: T): 6 => (a + b + c) as 6`,
}

test.each(
  Object.entries({
    'without esModuleInterop, a namespace import is the module itself': {
      ...COMMONJS,
      'node_modules/modern/package.json': '{ "type": "module", "exports": { "import": "./a.js" } }',
      'node_modules/modern/a.js': 'export const three = 3',
      'src/first.ts': 'Object.assign(globalThis, { order: [1] })\nexport default 1\nexport const one = 1',
      'src/second.ts': ';(globalThis as any).order.push(2)',
      'src/box.js': 'module.exports = class { size = 4 }',
      'src/a.ts': `import * as double from 'double'\nimport * as assert from 'assert'\nimport * as modern from 'modern'
        import one, * as first from './first'\nimport './second'\nimport * as Box from './box'\nimport * as Types from 'only-types'
        let unused: Types.Some
        export const twice = (n: 1 | 2) => double(n)
        ${holds("(assert(true), [[1].map(double), one, first.one, modern.three, new Box().size, (globalThis as any).order].join() === '2,1,1,3,4,1,2')")}`,
    },
    'a cycle of namespace imports is entered at its index': {
      ...COMMONJS,
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': tsconfig({ module: 'commonjs', paths: { '@/*': ['./src/*'] } }, { include: ['src'] }),
      'src/index.ts': "export { a } from './a'\nexport { b } from './b'",
      'src/a.ts': `import * as all from '@/index'\nexport const a = [1]\n${holds('all.b === 1')}`,
      'src/b.ts': "import { a } from './a'\nexport const b = a.length",
    },
    'from TypeScript 6, esModuleInterop is the default': {
      ...COMMONJS,
      'node_modules/typescript/package.json': '{ "version": "6.0.2" }',
      'src/a.ts': `import * as double from 'double'\n${holds('double.default(1) === 2')}`,
    },
    'node10 finds the types that exports hide': {
      ...HIDDEN_TYPES,
      'tsconfig.json': tsconfig({ module: 'esnext', moduleResolution: 'Node' }),
    },
    'node10 is the default of CommonJS': { ...HIDDEN_TYPES, 'tsconfig.json': tsconfig({ module: 'commonjs' }) },
    moduleSuffixes: {
      'tsconfig.json': tsconfig({
        moduleSuffixes: ['.ios', '_native', ''],
        paths: { '@/*': ['./src/*'] },
        experimentalDecorators: true,
      }),
      'src/one.ios.ts': `export type One = 1\nexport let one: unknown\nimport { two } from '@/two'
        class A { @((_: object, key: string) => void (one = key.length * two - 1)) b = 1 }`,
      'src/one.ts': 'export type One = 0\nexport const one = 0',
      'src/two/index_native.ts': 'export const two = 2',
      'src/three.ts': 'export const three = 3',
      'src/a.ts': `import { one, type One } from './one.js'\nimport { two } from '@/two'\nimport { three } from './three'
        export const check = (n: One): true => ([n, one, two, three].join() === '1,1,2,3') as true`,
    },
    'an unknown @format is any text': {
      'src/a.ts': `interface Login { /** @format password @minLength 8 */ secret: string; /** @format urn */ id: string }
        export const check = ({ secret }: Login): true => (secret.length >= 8) as true`,
    },
  }),
)('%s', async (_, files) => {
  const { report } = await project({ ...NO_NODE_TYPES, ...files }).fuzzHere('src/a.ts', { runs: 50 })
  expect(report.targets.map(({ name }) => name)).toContain('check')
  expect(report.targets.filter(({ status, findings }) => status !== 'passed' || findings.length > 0)).toEqual([])
})

test('a file that is named is fuzzed itself, and not its twin with a suffix', async () => {
  const { by } = await project({
    'tsconfig.json': tsconfig({ moduleSuffixes: ['.ios', ''], baseUrl: '.' }),
    'a.ts': holds('true'),
    'a.ios.ts': holds('false'),
  }).fuzzHere('a.ts', { runs: 1 })
  expect(by.check.status).toBe('passed')
})

test('a near typo of a known @format is an error', async () => {
  const { by } = await project({ 'a.ts': 'export const send = (/** @format emial */ to: string) => to' }).fuzzHere(
    'a.ts',
  )
  expect(by.send).toMatchObject({ status: 'skipped', reason: expect.stringContaining('Did you mean email?') })
})

test("Closure's types in JSDoc are read as TypeScript 5 reads them", async () => {
  const user = project({
    'types.js': '/** @typedef {{ name: function(): string, size: number }} Named */\nexport {}',
    'a.js': `/** @param {function(number): string} f */
      export const simple = (f) => f(1).trim()
      /**
       * @template T
       * @param {function(T,number,string=,...boolean):T[]} f
       * @param {T} item
       * @param {?function(number,
       *   string): function(): string} g
       * @param {function(): string=} h
       */
      export const nested = (f, item, g, h) => [f(item, 1).slice(), g?.(1, '')().trim(), h?.().trim()]
      /** @param {?} any @param {array} list @param {function(new:Date, number)} Made */
      export const words = (any, list, Made) => [list.slice(), new Made(1).getTime()]
      /** @param {import('./types.js').Named} named */
      export const imported = (named) => named.name().trim()
      /** @type {function(string): string} */ export const initial = (text) => text[0].trim()`,
  })
  const { by, report } = await user.fuzz('a.js', '--runs', '200')
  expect(report.targets.filter(({ status }) => status !== 'passed').map(({ name }) => name)).toEqual(['initial'])
  expect([callsOf(by.initial), by.initial.line]).toEqual([['initial("")'], 16])
})

test('a component of Vue or Svelte is a stub, and its other exports are never a finding', async () => {
  const user = project({
    'Card.vue': '<template><p /></template>',
    'Button.svelte': '<script module>export const tone = () => 1</script>',
    'count.svelte.ts': 'export const count = 1',
    'a.ts': `import Card from './Card.vue'\nimport Button, { tone } from './Button.svelte'\nimport { count } from './count.svelte'
      export const check = async (): Promise<true> =>
        (Card !== Button && !Card.props && count === 1 && (await import('./Card.vue')).default === Card) as true
      export const first = (names: string[]) => names[0].length
      export const toned = (): number => tone()`,
    'b.ts': "import Gone from './Gone.vue'\nexport const gone = (): boolean => !Gone",
  })
  const { by } = await user.fuzz('a.ts', 'b.ts', '--runs', '50')
  expect([by.check.status, callsOf(by.first)]).toEqual(['passed', ['first([])']])
  expect(by.toned).toMatchObject({ status: 'inconclusive', reason: expect.stringContaining('Button.svelte') })
  expect(by.gone).toMatchObject({ status: 'skipped', reason: expect.stringContaining('Gone.vue') })
})
