// Packs the package, installs it in empty projects, and runs its main jobs there. It needs the npm registry.
// With --all, it also tries pnpm, Yarn, a git URL with each, and the versions of Node in between.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'

const ROOT = dirname(import.meta.dirname)
const TEMPORARY = mkdtempSync(join(tmpdir(), 'arbitype package '))

const INSTALLERS = { npm: [], pnpm: ['pnpm@10'], yarn: ['yarn@1'] }
/** Yarn does not install these by itself. */
const PEERS = ['fast-check@4', 'fp-ts', 'io-ts']

/** The oldest versions that package.json and the README promise. */
const OLDEST = ['fast-check@3.23.0', 'fp-ts@2.0.0', 'io-ts@2.1.0', 'typescript@5.0.2']

const USUAL = [
  { node: 20, type: 'module', installer: 'npm', also: [] },
  { node: 'latest', type: 'commonjs', installer: 'npm', also: ['fast-check@5', 'typescript@5'] },
  { node: 20, type: 'commonjs', installer: 'npm', also: OLDEST },
]
const FURTHER = [
  { node: 20, type: 'commonjs', installer: 'npm', also: ['typescript@5'], fromGit: true },
  { node: 22, type: 'module', installer: 'pnpm', also: ['fast-check@5'] },
  { node: 24, type: 'module', installer: 'npm', also: ['fast-check@4'] },
  { node: 20, type: 'module', installer: 'pnpm', also: ['fast-check@4'], fromGit: true },
  { node: 20, type: 'module', installer: 'yarn', also: PEERS },
  { node: 20, type: 'module', installer: 'yarn', also: PEERS, fromGit: true },
]
const SETUPS = process.argv.includes('--all') ? [...USUAL, ...FURTHER] : USUAL

const FILES = {
  'src/a.ts': `import { execSync } from 'node:child_process'
    import { writeFileSync } from 'node:fs'
    import { createServer } from 'node:net'
    export const first = (names: string[]): number => names[0].length
    export const writes = (): void => writeFileSync('written.txt', '')
    export const spawns = (): void => void execSync('echo > spawned.txt')
    export const listens = (): void => void createServer().listen(0, '127.0.0.1').close()
    export function spins(n: 1 | 2): void { while (n === 2); }`,
  'use.cjs': `const assert = require('node:assert'), fc = require('fast-check'), { arbitrary } = require('arbitype')
    Promise.resolve(fc.sample(arbitrary(['uuid', fc.emailAddress()]), 50)).then((all) => assert(new Set(all.flat()).size > 60))
    assert.throws(() => require('arbitype/test').forAll([fc.nat()], (n) => (fc.pre(n > 0), n < 7)), { args: [7] })
    const t = require('io-ts'), Row = t.type({ n: t.Int, big: t.bigint, tags: t.array(t.keyof({ a: 0 })) })
    Promise.resolve(fc.sample(arbitrary([Row, fc.double({ min: 1, max: 2, noNaN: true })]))).then((all) => assert(all.every(([row, n]) => Row.is(row) && n >= 1)))
    const short = fc.property(arbitrary('uint8[]'), (all) => all.length < 2)
    assert.rejects(async () => fc.assert(short), (error) => error.message.includes('Counterexample: [[0,0]]'))`,
  'use.mjs': `import assert from 'node:assert'
    import { sample } from 'arbitype'
    import { reflect } from 'arbitype/node'
    assert(Array.isArray(sample((await reflect('src/a.ts')).targets[0].descriptors[0])[0]))`,
  'types.ts': `import { sample } from 'arbitype'
    import type { Report } from 'arbitype/node'
    import { forAll } from 'arbitype/test'
    export * from 'arbitype/db'
    export * from 'arbitype/realistic'
    export * from 'arbitype/vite'
    // @ts-expect-error
    forAll(['string'], (text: number) => text > 0)
    export const bytes: number[] = sample('uint8')
    export const check = (report: Report) => forAll(['string'], (text) => text.length >= report.seed)`,
}

function run(command, args, { cwd = ROOT, path = [], status = 0 } = {}) {
  const env = { ...process.env, PATH: [...path, process.env.PATH].join(delimiter) }
  const result = spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: 240_000 })
  assert.equal(result.status, status, `${command} ${args.join(' ')}\n${result.stdout}${result.stderr}`)
  return result.stdout
}

function folderWith(name, files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(TEMPORARY, name, file)), { recursive: true })
    writeFileSync(join(TEMPORARY, name, file), text)
  }
  return join(TEMPORARY, name)
}

/** The folders that hold one version of Node, and the installer. */
function toolsFor({ node, installer }) {
  const name = `node-${process.platform}-${process.arch}`
  const wanted = [
    ...(process.versions.node.startsWith(`${node}.`) ? [] : [`${name}@${node}`]),
    ...INSTALLERS[installer],
  ]
  const cwd = folderWith(`tools ${node} ${installer}`, { 'package.json': '{}' })
  if (wanted.length > 0) run('npm', ['install', ...wanted], { cwd })
  return [join(cwd, 'node_modules', name, 'bin'), join(cwd, 'node_modules', '.bin')]
}

async function check(setup, index, tarball) {
  const { type, installer, also, fromGit } = setup
  const cwd = folderWith(`project ${index}`, { ...FILES, 'package.json': JSON.stringify({ type }) })
  const here = { cwd, path: toolsFor(setup) }
  const url = fromGit && `git+${pathToFileURL(ROOT).href}#${run('git', ['rev-parse', 'HEAD']).trim()}`
  // pnpm builds a git dependency only if it is listed.
  if (url && installer === 'pnpm')
    writeFileSync(
      join(cwd, 'pnpm-workspace.yaml'),
      JSON.stringify({ onlyBuiltDependencies: [`arbitype@${url}`, 'esbuild'] }),
    )
  run(installer, ['add', '-D', url || tarball, ...also], here)

  const { targets } = JSON.parse(run('npx', ['arbitype', 'fuzz', 'src', '--json'], { ...here, status: 1 }))
  assert.deepEqual(
    targets.map(({ status, findings }) => findings[0]?.call ?? status),
    ['first([])', 'inconclusive', 'inconclusive', 'inconclusive', 'spins(2)'],
  )
  assert(!existsSync(join(cwd, 'written.txt')) && !existsSync(join(cwd, 'spawned.txt')))
  run('node', ['use.mjs'], here)
  run('node', ['use.cjs'], here)
  if (also.some((name) => name.startsWith('typescript@')))
    run('npx', ['tsc', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'esnext', 'types.ts'], here)

  const stdin = { contents: "export * from 'arbitype'", resolveDir: cwd }
  const { metafile } = await build({ stdin, bundle: true, platform: 'browser', write: false, metafile: true })
  assert(!Object.keys(metafile.inputs).some((file) => file.includes('/typescript/')))
  const plain = { contents: "export { sample } from 'arbitype'", resolveDir: cwd }
  const { outputFiles } = await build({ stdin: plain, bundle: true, platform: 'browser', write: false })
  assert(!outputFiles[0].text.includes('node_modules/ajv'))
  console.log(`ok: Node ${run('node', ['--version'], here).trim()}, ${JSON.stringify(setup)}`)
}

try {
  run('npm', ['pack', '--pack-destination', TEMPORARY])
  const tarball = join(TEMPORARY, readdirSync(TEMPORARY)[0])
  run('npx', ['publint', '--strict', tarball])
  run('npx', ['attw', tarball])
  for (const [index, setup] of SETUPS.entries()) await check(setup, index, tarball)
} finally {
  rmSync(TEMPORARY, { recursive: true, force: true })
}
