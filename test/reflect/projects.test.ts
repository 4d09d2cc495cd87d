import { expect, test } from 'vitest'
import { callsOf, lean, NO_NODE_TYPES, project } from '../support/project.js'

const BOX = 'export interface Box { items: string[] }\nexport const one = 1'
const using = (from) =>
  `import { type Box, one } from '${from}'\nexport const size = (box: Box): number => box.items[0].length + one`
const SIZE = 'export const size = (box: { items: string[] }): number => box.items[0].length'
const JSDOC = '/** @param {{ items: string[] }} box */\nfunction size(box) { return box.items[0].length }\n'

test.each(
  Object.entries({
    'an old tsconfig': {
      'package.json': '{}',
      'base.json':
        '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["shared/*"] }, "moduleResolution": "node", "target": "ES5", "module": "commonjs" } }',
      'tsconfig.json':
        '\uFEFF{ // old\n "extends": "./base.json", "compilerOptions": { "importsNotUsedAsValues": "remove", }, }',
      'shared/box.ts': BOX,
      'shared/again.ts': `export * from 'shared/box'`,
      'src/a.ts': using('@/again'),
    },
    'project references that were never built': {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "src" }] }',
      'src/tsconfig.json': '{ "references": [{ "path": "../box" }] }',
      'box/tsconfig.json': '{ "compilerOptions": { "composite": true } }',
      'box/package.json': '{ "name": "@shop/box", "main": "dist/index.js" }',
      'box/src/index.ts': BOX,
      'src/a.ts': using('@shop/box'),
    },
    'a config that extends a missing one': { 'tsconfig.json': '{ "extends": "@gone/base" }', 'src/a.ts': SIZE },
    '.mts': { 'src/box.mts': BOX, 'src/a.mts': using('./box.mjs') },
    '.cts': { 'src/a.cts': `${SIZE.replace('export ', '')}\nexport = { size }` },
    '.tsx': { 'src/a.tsx': `${SIZE}\nconst view = () => <b>text</b>` },
    'JSDoc in a module': { 'src/a.js': `${JSDOC}export { size }` },
    'JSDoc in CommonJS': { 'package.json': '{}', 'src/a.js': `${JSDOC}module.exports = { size }` },
    'CRLF and a byte-order mark': { 'src/a.ts': `\uFEFF// é\r\n${SIZE}\r\n` },
    'tests and build output': {
      'src/a.ts': SIZE,
      'src/a.test.ts': SIZE,
      'src/dist/a.js': `${JSDOC}export { size }`,
      'src/a.d.ts': 'export function f(): void',
    },
  }),
)('%s', async (_, files) => {
  const { report } = await project({ ...NO_NODE_TYPES, ...files }).fuzzHere('src', { runs: 100 })
  expect(report.targets.map((target) => target.reason ?? callsOf(target))).toEqual([['size({ items: [] })']])
})

test('without strictNullChecks, null is no bad return', async () => {
  const user = project({
    'tsconfig.json': '{ "compilerOptions": { "strict": false } }',
    'a.ts': 'export const f = (n: number): string => null',
  })
  expect((await user.fuzzHere('a.ts', { runs: 100 })).by.f).toMatchObject({ status: 'passed', findings: [] })
})

test('a package is fuzzed by its own declarations, or by those of @types', async () => {
  const user = project({
    'node_modules/own/package.json':
      '{ "type": "module", "exports": { "./sub": { "types": "./sub.d.ts", "default": "./sub.js" } } }',
    'node_modules/own/sub.js': 'export const base = (path) => (path === "secret" ? null.x : path)',
    'node_modules/own/sub.d.ts': `import path from 'node:path'\nexport declare const base: typeof path.dirname`,
    'node_modules/bare/package.json': '{}',
    'node_modules/bare/index.js': 'module.exports = function bare(list) { return list[0].length }',
    'node_modules/@types/bare/index.d.ts': 'declare function bare(list: string[]): number\nexport = bare',
    'node_modules/untyped/index.js': '',
  })
  expect((await user.fuzz('own/sub', 'bare', '--runs', '100')).report.targets.map(callsOf)).toEqual([
    ['bare([])'],
    ['base("secret")'],
  ])
  expect(await user.run('fuzz', 'untyped')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('@types/untyped'),
  })
})

test.each([
  ['index.mjs', {}, 'export const first = (all) => all[0]; export default first'],
  ['index.js', { type: 'module' }, 'export const first = (all) => all[0]; export default first'],
  ['index.cjs', {}, 'module.exports = (all) => all[0]; module.exports.first = module.exports'],
])('a dependency in %s is imported by name and by default', async (main, manifest, code) => {
  const { by } = await lean({
    'node_modules/dep/package.json': JSON.stringify({ exports: `./${main}`, ...manifest }),
    [`node_modules/dep/${main}`]: code,
    'a.ts': `import whole, { first } from 'dep'
      export const size = (all: string[]): number => whole([first(all)]).length`,
  }).fuzzHere('a.ts', { runs: 100 })
  expect(by.size.findings).toMatchObject([{ call: 'size([])' }])
})

test('a native add-on is a blocked effect', async () => {
  const { by } = await project({
    'addon.node': '',
    'a.cjs': `const addon = {}\nprocess.dlopen(addon, __dirname + '/addon.node')\nexports.one = () => addon.exports.one()`,
  }).fuzz('a.cjs')
  expect(by.one.reason).toMatch(/native add-on.*--allow spawn/)
})
