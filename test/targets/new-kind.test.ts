import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { beforeAll, expect, test } from 'vitest'
import { project, ROOT } from '../support/project.js'

const [, file, source] = /```ts\n\/\/ (lib\/targets\/\w+\.ts)\n([^]*?)```/.exec(
  readFileSync(join(ROOT, 'CONTRIBUTING.md'), 'utf8'),
)!
const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

const fork = project(
  {
    'package.json': '{ "type": "module", "version": "0.0.0" }',
    'src/a.ts': `export const commands = new Map<string, (text: string) => unknown>()
      commands.set('echo', (text) => text)
      commands.set('second', (text) => (text.startsWith('!') ? text.split(' ')[1].length : 0))`,
    'src/broken.ts': "export const commands = new Map()\nthrow new Error('no start')",
  },
  [...Object.keys(dependencies), '@types/node', '@types/picomatch'],
)
const run = async (...args: string[]) => {
  const { stdout, stderr } = await fork.node(['built/cli.js', ...args, '--json'])
  if (stdout === '') throw new Error(stderr)
  return { stderr, targets: JSON.parse(stdout).targets }
}

beforeAll(() => {
  for (const name of ['lib', 'arbitraries', 'tsconfig.json'])
    cpSync(join(ROOT, name), fork.path(name), { recursive: true })
  fork.write(file, source)
  const list = fork.read('lib/targets/index.ts').replace('[] = [', '[] = [commands, ')
  fork.write('lib/targets/index.ts', `import { commands } from './command.js'\n${list}`)
  const entryPoints = ['cli', 'worker'].map((name) => fork.path(`lib/${name}.ts`))
  buildSync({
    entryPoints,
    outdir: fork.path('built'),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  })
})

test("CONTRIBUTING.md's kind of target compiles", () => {
  expect(
    execFileSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
      cwd: fork.folder,
      encoding: 'utf8',
    }),
  ).toBe('')
})

test('with one new file and one name in a list, its targets are found, fuzzed and replayed', async () => {
  const { targets, stderr } = await run('fuzz', 'src', '--seed', '1')
  const finding = {
    call: 'commands.get("second")("!")',
    severity: 'error',
    location: expect.stringContaining('src/a.ts:3'),
  }
  expect(targets).toMatchObject([
    { name: 'echo', status: 'passed', calls: 1000 },
    { name: 'second', findings: [finding] },
  ])
  expect(stderr).toMatch(/src.broken\.ts may have more targets than its types show: .*no start/)
  expect((await run('replay')).targets).toMatchObject([{ name: 'second', findings: [finding] }])
})
