import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { win32 } from 'node:path'
import { pathToFileURL } from 'node:url'
import { diffModules, fuzzModules } from 'arbitype/node'
import { describe, expect, test } from 'vitest'
import { link } from '../../lib/files/old-tree.js'
import { speltLike } from '../../lib/files/spelling.js'
import { CLI, project, type Project, until } from '../support/project.js'
import { changesOf, commit, diff, diffHere, edit, git, hunksOf, leanRepository, repository } from './repository.js'

const ONE = 'export const one = (): number => 1\n'
const twice = (from: string) => `import { one } from "${from}"\nexport const twice = () => one() * 2\n`
const manifest = (name: string, entry = './index.ts') => JSON.stringify({ name, type: 'module', exports: entry })

function install(user: Project, ...names: string[]) {
  for (const name of names) symlinkSync(user.path(name), user.path(`node_modules/${name}`), 'junction')
}

describe('what a target depends on', () => {
  test('a workspace is followed through a package in between', async () => {
    const user = repository({
      'app/package.json': manifest('app'),
      'app/index.ts': 'import { twice } from "lib"\nexport const total = () => twice()',
      'lib/package.json': manifest('lib'),
      'lib/index.ts': twice('core'),
      'core/package.json': manifest('core'),
      'core/index.ts': ONE,
    })
    install(user, 'lib', 'core')
    edit(user, 'core/index.ts', '1', '2')
    const options = { cwd: user.path('app'), runs: 5, save: false }
    const report = await diffModules([], options)
    expect([changesOf(report), report.notFollowed]).toEqual([['total() ../core/index.ts:1'], []])
    expect((await fuzzModules([], { ...options, changed: true })).targets).toMatchObject([{ name: 'total' }])
  })

  test("a sibling's ignored build is inconclusive, and its source is not followed", async () => {
    const user = repository({
      '.gitignore': 'node_modules\ndist',
      'app/package.json': manifest('app'),
      'app/index.ts': twice('core'),
      'core/package.json': manifest('core', './dist/index.js'),
      'core/index.ts': ONE,
      'core/dist/index.js': 'export const one = () => 2',
    })
    install(user, 'core')
    edit(user, 'core/index.ts', '1', '2')
    expect(await diffModules([], { cwd: user.path('app'), runs: 5 })).toMatchObject({
      targets: [{ status: 'inconclusive', reason: expect.stringContaining('core/dist/index.js') }],
      notFollowed: ['../core/index.ts'],
    })
  })

  test('generated source that git ignores is inconclusive once its input changes', async () => {
    const user = leanRepository({
      '.gitignore': 'node_modules\ngenerated.ts',
      'schema.yaml': 'one: 1',
      'generated.ts': ONE,
      'a.ts': twice('./generated.js'),
    })
    expect((await diffHere(user)).report.targets).toEqual([])
    for (const file of ['schema.yaml', 'generated.ts']) edit(user, file, '1', '2')
    const { by, report } = await diffHere(user)
    expect([by.twice.status, report.notFollowed]).toEqual(['inconclusive', ['generated.ts']])
  })

  test('a submodule that moves is compared', async () => {
    const inner = repository({ 'one.ts': ONE })
    const user = repository({ 'src/a.ts': twice('../vendor/one.js') })
    git(user, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner.folder, 'vendor')
    commit(user)
    edit(user, 'vendor/one.ts', '1', '2')
    git(user, '-C', 'vendor', 'commit', '-qam', 'two')
    expect(changesOf((await diffHere(user, 'src')).report)).toEqual(['twice() vendor/one.ts:1'])
  })

  test('tracked source in a folder with the name of an output is compared, and a tracked build is not', async () => {
    const files = ['src/build/a.ts', 'src/coverage/a.ts', 'src/out/a.ts']
    const user = leanRepository(Object.fromEntries([...files, 'build/a.ts'].map((file) => [file, ONE])))
    for (const file of [...files, 'build/a.ts']) edit(user, file, '1', '2')
    for (const inputs of [[], ['src']])
      expect(hunksOf((await diffHere(user, ...inputs)).report)).toEqual(files.map((file) => `${file}:1 changed`))
  })

  test("a tsconfig's paths are followed, in the config that it extends too", async () => {
    const user = leanRepository({
      'tsconfig.json': '{ "extends": "./config/base.json" }',
      'config/base.json': '{ "compilerOptions": { "module": "preserve", "paths": { "unit": ["../one.ts"] } } }',
      'one.ts': ONE,
      'two.ts': ONE.replace('1', '2'),
      'a.ts': twice('unit'),
    })
    edit(user, 'config/base.json', 'one.ts', 'two.ts')
    const { report } = await diffHere(user)
    expect([changesOf(report), report.notFollowed]).toEqual([['twice() two.ts:1'], []])
  })

  test('imported data and a commented import are followed, and data that is read is listed', async () => {
    const user = repository({
      'rates.json': '[1]',
      'words.txt': '1',
      'README.md': '1',
      'x.ts': ONE,
      'a.ts': 'import rates from "./rates.json"\nexport const rate = () => rates[0]',
      'b.ts': 'export const late = async () => (await import(/* note */ "./x.js")).one()',
      'c.ts': 'import { readFileSync } from "node:fs"\nexport const words = () => readFileSync("words.txt", "utf8")',
    })
    for (const file of ['rates.json', 'words.txt', 'README.md', 'x.ts']) edit(user, file, '1', '2')
    const { by, report } = await diffHere(user)
    expect([by.rate.status, by.late.status, report.notFollowed]).toEqual(['failed', 'failed', ['words.txt']])
    git(user, 'checkout', 'rates.json', 'x.ts')
    expect(await user.run('diff', '--strict', '--runs', '5')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('not followed  words.txt'),
    })
  })

  test('fuzz --changed runs the users of a type that has changed', async () => {
    const user = leanRepository({
      'kind.ts': 'export type Kind = "a"',
      'a.ts': 'import type { Kind } from "./kind.js"\nexport const size = (kind: Kind) => kind.length',
    })
    edit(user, 'kind.ts', '"a"', '"a" | "b"')
    expect(Object.keys((await user.fuzz('--changed', '--runs', '5')).by)).toEqual(['size'])
  })

  test('line endings that git converts are no change', async () => {
    const user = leanRepository({
      'a.txt': 'a\nb\n',
      'a.ts': 'import text from "./a.txt?raw"\nexport const f = () => text',
    })
    git(user, 'config', 'core.autocrlf', 'true')
    rmSync(user.path('a.txt'))
    git(user, 'checkout', 'a.txt')
    expect([user.read('a.txt'), (await diffHere(user, 'a.ts')).by.f.status]).toEqual(['a\r\nb\r\n', 'passed'])
  })
})

describe('the base', () => {
  test('a name that a branch and a package share is refused, with a way to name each', async () => {
    const user = leanRepository({
      'a.ts': ONE,
      'node_modules/next/package.json': manifest('next', './index.js'),
      'node_modules/next/index.js': 'export const one = () => 3',
      'node_modules/next/index.d.ts': 'export declare const one: () => number',
    })
    git(user, 'branch', 'next')
    const { status, stderr } = await user.run('diff', 'a.ts', '--base', 'next')
    const bases = stderr.match(/(?<=--base )[\w/:]+/g)!
    expect([status, bases]).toEqual([2, ['refs/heads/next', 'npm:next']])
    expect([
      (await diff(user, 'a.ts', '--base', bases[0])).status,
      (await diff(user, 'a.ts', '--base', bases[1])).status,
    ]).toEqual([0, 1])
  })

  test('a clone without blobs, and a repository of another owner, are named as the cause', async () => {
    const origin = leanRepository({ 'a.ts': ONE })
    edit(origin, 'a.ts', '1', '2')
    commit(origin)
    git(origin, 'config', 'uploadpack.allowFilter', 'true')
    const user = project()
    git(user, 'clone', '-q', '--no-checkout', '--filter=blob:none', pathToFileURL(origin.folder).href, 'clone')
    await expect(diffModules([], { cwd: user.path('clone'), base: 'HEAD~1' })).rejects.toThrow('partial clone')
    expect(await origin.node([CLI, 'diff'], { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('safe.directory'),
    })
  })

  test('the copy that a killed run leaves is cleared by the next, and that of a live run is not', async () => {
    const user = leanRepository({ 'a.ts': ONE })
    edit(user, 'a.ts', '1', '2')
    const folder = user.path('node_modules/temporary')
    mkdirSync(folder)
    const env = { TMPDIR: folder, TEMP: folder }
    const copies = () => readdirSync(folder).filter((name) => name.startsWith('arbitype-base-'))
    const { child, ended } = user.start([CLI, 'diff', '--time', '170s'], env)
    await until(() => copies().length > 0)
    await user.node([CLI, 'diff', '--runs', '5'], env)
    child.kill('SIGKILL')
    await ended
    expect(copies()).toHaveLength(1)
    await user.node([CLI, 'diff', '--runs', '5'], env)
    expect([copies(), existsSync(user.path('node_modules/arbitype'))]).toEqual([[], true])
  })
})

describe('on Windows', () => {
  test.each([
    ['C:/Work/shop', 'c:\\work\\shop\\app', 'c:\\work\\shop'],
    ['C:\\work\\shop\\core', 'c:\\work\\shop', 'c:\\work\\shop\\core'],
    ['D:\\store\\core', 'c:\\work\\shop', 'D:\\store\\core'],
  ])("git's %s, seen from %s, is %s", (path, cwd, spelt) => expect(speltLike(path, cwd, win32)).toBe(spelt))

  test('a file that may not be linked is copied, and a folder is an error', () => {
    const user = project({ 'made/a.ts': ONE })
    const refuse = () => {
      throw Object.assign(new Error('EPERM: operation not permitted, symlink'), { code: 'EPERM' })
    }
    link(user.path('made/a.ts'), user.path('old/a.ts'), refuse)
    expect(user.read('old/a.ts')).toBe(ONE)
    expect(() => link(user.path('made'), user.path('old/made'), refuse)).toThrow('could not be made: EPERM')
  })
})

test('a file that is imported through moduleSuffixes is followed, and the page lists its hunk', async () => {
  const user = leanRepository({
    'tsconfig.json': '{ "compilerOptions": { "moduleSuffixes": [".ios", ""] } }',
    'gap.ios.ts': 'export const GAP = 4',
    'gap.ts': 'export const GAP = 8',
    'a.ts': "import { GAP } from './gap'\nexport const padded = (isWide: boolean) => (isWide ? 2 : 1) * GAP",
  })
  edit(user, 'gap.ios.ts', '4', '6')
  const { by } = await diff(user, '--html', 'a.html')
  expect(by.padded.status).toBe('failed')
  expect(user.read('a.html')).toContain('<code>gap.ios.ts:1</code> changed')
})
