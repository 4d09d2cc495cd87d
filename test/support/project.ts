import { spawn } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { DiffOptions, FuzzOptions, Report, TargetReport } from 'arbitype/node'
import { inject, vi } from 'vitest'
import { temporaryFolder } from './folders.js'

export const ROOT = join(import.meta.dirname, '../..')
const HOME = inject('home')
export const CLI = join(HOME, 'dist/cli.js')
export const TSX = ['--import', join(ROOT, 'node_modules/tsx/dist/loader.mjs')]
export const VITEST = join(ROOT, 'node_modules/vitest/vitest.mjs')
export const JEST = join(ROOT, 'node_modules/jest/bin/jest.js')
/** The milliseconds after which something counts as stuck. No passing test comes near them. */
export const PATIENCE = 170_000
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc')
const LINKED = ['fast-check', 'io-ts', 'io-ts-types', 'fp-ts', 'zod', 'valibot', 'arktype', 'vitest']

/** The command writes such a line every few seconds, so how many there are depends on the machine. */
export const PROGRESS = /^\d+\/\d+ targets, \d+ calls, \d+ findings?: .*\n/gm

const withNames = (report: Report) => ({
  report,
  by: Object.fromEntries(report.targets.map((each) => [each.name, each])) as Record<string, TargetReport>,
})

/** A user's project in a temporary folder whose name has a space, with arbitype and `packages` installed. */
export function project(files: Record<string, string | Buffer> = {}, packages: string[] = []) {
  const folder = temporaryFolder()
  const path = (name: string) => join(folder, name)
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), content)
  }
  for (const [name, content] of Object.entries({ 'package.json': '{ "type": "module" }', ...files }))
    write(name, content)
  mkdirSync(path('node_modules'), { recursive: true })
  symlinkSync(HOME, path('node_modules/arbitype'), 'junction')
  for (const name of [...LINKED, ...packages]) {
    mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), path(`node_modules/${name}`), 'junction')
  }

  const start = (args: string[], env = {}, program = process.execPath) => {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(VITEST|ARBITYPE|NODE_ENV|FORCE_COLOR)/.test(name),
    )
    // A test runner gives a test five seconds, which a busy machine may need to start it.
    const patience = [VITEST, JEST].includes(args[0]) ? [`--testTimeout=${PATIENCE}`] : []
    const child = spawn(program, [...args, ...patience], {
      cwd: folder,
      env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env },
      timeout: PATIENCE,
    })
    const output = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
    const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
      child.on('close', (status) =>
        resolve({ status, stdout: output.stdout, stderr: output.stderr.replace(PROGRESS, '') }),
      ),
    )
    return { child, output, ended }
  }
  const node = (args: string[], env = {}, program?: string) => start(args, env, program).ended
  const run = (...args: string[]) => node([CLI, ...args])
  const json = async (...args: string[]) => {
    const { stdout, stderr, status } = await run(...args, '--json')
    if (!stdout) throw new Error(stderr)
    return { ...withNames(JSON.parse(stdout)), status, stderr }
  }
  const defaults = { cwd: folder, seed: 1, jobs: 1 }
  return {
    folder,
    path,
    write,
    start,
    node,
    run,
    json,
    fuzz: (...args: string[]) => json('fuzz', '--seed', '1', '--jobs', '1', ...args),
    /** The same run with its coordinator in this process, which costs half as much. It has no status and no output. */
    fuzzHere: async (inputs: string | string[], options: FuzzOptions = {}) =>
      withNames(await (await import('arbitype/node')).fuzzModules([inputs].flat(), { ...defaults, ...options })),
    diffHere: async (inputs: string | string[], options: DiffOptions = {}) =>
      withNames(await (await import('arbitype/node')).diffModules([inputs].flat(), { ...defaults, ...options })),
    read: (name: string) => readFileSync(path(name), 'utf8'),
    filesIn: (name: string) =>
      readdirSync(path(name), { recursive: true, encoding: 'utf8' })
        .map((each) => `${name}/${each}`)
        .filter((each) => statSync(path(each)).isFile())
        .toSorted(),
    compile: (...names: string[]) =>
      node([
        TSC,
        ...'--ignoreConfig --noEmit --strict --skipLibCheck --target esnext --module preserve'.split(' '),
        ...names,
      ]),
  }
}

export const NO_NODE_TYPES = {
  'node_modules/@types/node/package.json': '{}',
  'node_modules/@types/node/index.d.ts': '',
}

export const NO_PLATFORM_TYPES = {
  ...NO_NODE_TYPES,
  'tsconfig.json':
    '{ "compilerOptions": { "strict": true, "target": "esnext", "module": "preserve", "lib": ["esnext"] } }',
}

/** A project whose types name nothing of Node's or the DOM's. Reading those takes a third of a short run. */
export const lean: typeof project = (files, packages) => project({ ...NO_PLATFORM_TYPES, ...files }, packages)

export type Project = ReturnType<typeof project>

export const callsOf = ({ findings }: TargetReport) => findings.map(({ call }) => call)

export const until = (holds: () => unknown) => vi.waitUntil(holds, { timeout: PATIENCE })
