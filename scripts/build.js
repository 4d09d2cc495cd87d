import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'

const ENTRIES = ['index', 'node', 'test', 'vite', 'realistic']
const shared = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  outdir: 'dist',
  logLevel: 'warning',
}
const sourceOf = (name) => `lib/${name}.ts`

rmSync('dist', { recursive: true, force: true })
await build({
  ...shared,
  entryPoints: [...ENTRIES, 'cli', 'worker', 'reflector'].map(sourceOf),
  format: 'esm',
  splitting: true,
})

// Jest can't require an ES module, so the entries that tests use get a real CommonJS build. Node can, so the others do.
const commonJs = { ...shared, format: 'cjs', outExtension: { '.js': '.cjs' } }
await build({ ...commonJs, entryPoints: [sourceOf('index')] })
await build({
  ...commonJs,
  entryPoints: [sourceOf('test')],
  define: { 'import.meta.url': 'ownUrl' },
  banner: { js: `'use strict'; const ownUrl = require('node:url').pathToFileURL(__filename).href;` },
})
// Faker has no CommonJS build, so this one holds its English part, with its licence.
const require = createRequire(import.meta.url)
const fakerLicence = readFileSync(join(dirname(require.resolve('@faker-js/faker/package.json')), 'LICENSE'), 'utf8')
await build({
  ...commonJs,
  entryPoints: [sourceOf('realistic')],
  alias: { '@faker-js/faker/locale/en': require.resolve('@faker-js/faker/locale/en') },
  banner: { js: `/*! Holds part of @faker-js/faker.\n\n${fakerLicence}*/` },
})
for (const name of ['node', 'vite']) writeFileSync(`dist/${name}.cjs`, `module.exports = require('./${name}.js')\n`)

const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc')
execFileSync(
  process.execPath,
  [tsc, '--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/all'],
  { stdio: 'inherit' },
)

// Only the declarations that an entry reaches are shipped, once for each kind of module.
const reached = new Set(ENTRIES.map((name) => join('lib', `${name}.d.ts`)))
for (const file of reached) {
  for (const [, path] of readFileSync(join('dist/all', file), 'utf8').matchAll(/["'](\.[^"']*)\.js["']/g))
    reached.add(join(dirname(file), `${path}.d.ts`))
}
for (const type of ['module', 'commonjs']) {
  mkdirSync(`dist/types/${type}`, { recursive: true })
  writeFileSync(`dist/types/${type}/package.json`, `{ "type": "${type}" }\n`)
  for (const file of reached) cpSync(join('dist/all', file), join('dist/types', type, file))
}
rmSync('dist/all', { recursive: true })
