import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'
import { writeDeclarations } from './declarations.js'

const ENTRIES = ['index', 'node', 'test', 'vite', 'realistic', 'db']
const shared = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  outdir: 'dist',
  logLevel: 'warning',
}
const sourceOf = (name) => `lib/${name}.ts`

const ajvLoaderApart = {
  name: 'ajv-loader-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/load-ajv\.cjs$/ }, () => ({ path: './json-schema/load-ajv.cjs', external: true })),
}

rmSync('dist', { recursive: true, force: true })
await build({
  ...shared,
  entryPoints: [...ENTRIES, 'cli', 'worker', 'reflector'].map(sourceOf),
  format: 'esm',
  splitting: true,
  plugins: [ajvLoaderApart],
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
// Faker has no CommonJS build, so these hold its English part, with its licence.
const require = createRequire(import.meta.url)
const fakerLicence = readFileSync(join(dirname(require.resolve('@faker-js/faker/package.json')), 'LICENSE'), 'utf8')
await build({
  ...commonJs,
  entryPoints: ['realistic', 'db'].map(sourceOf),
  alias: { '@faker-js/faker/locale/en': require.resolve('@faker-js/faker/locale/en') },
  banner: { js: `/*! Holds part of @faker-js/faker.\n\n${fakerLicence}*/` },
})
for (const name of ['node', 'vite']) writeFileSync(`dist/${name}.cjs`, `module.exports = require('./${name}.js')\n`)

// It lies outside the `sideEffects` of package.json, so a bundler drops it, and Ajv, unless `jsonSchema` is used.
cpSync('lib/generate/schemas/json/load-ajv.cjs', 'dist/json-schema/load-ajv.cjs')

writeDeclarations(ENTRIES)
