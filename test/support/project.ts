import { spawn } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import type { Report, TargetReport } from 'arbitype/node'
import { afterAll } from 'vitest'

export const ROOT = join(import.meta.dirname, '../..')
export const CLI = join(ROOT, 'dist/cli.js')
export const TSX = ['--import', join(ROOT, 'node_modules/tsx/dist/loader.mjs')]
export const VITEST = join(ROOT, 'node_modules/vitest/vitest.mjs')
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc')
const LINKED = ['fast-check', 'io-ts', 'io-ts-types', 'fp-ts', 'zod', 'valibot', 'arktype', 'vitest']

const folders: string[] = []
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A user's project in a temporary folder whose name has a space, with arbitype and `packages` installed. */
export function project(files: Record<string, string | Buffer> = {}, packages: string[] = []) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'arbitype test ')))
  folders.push(folder)
  const path = (name: string) => join(folder, name)
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), content)
  }
  for (const [name, content] of Object.entries({ 'package.json': '{ "type": "module" }', ...files }))
    write(name, content)
  mkdirSync(path('node_modules'), { recursive: true })
  symlinkSync(ROOT, path('node_modules/arbitype'), 'junction')
  for (const name of [...LINKED, ...packages]) {
    mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), path(`node_modules/${name}`), 'junction')
  }

  const start = (args: string[], env = {}, program = process.execPath) => {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(VITEST|ARBITYPE|NODE_ENV|FORCE_COLOR)/.test(name),
    )
    const child = spawn(program, args, {
      cwd: folder,
      env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env },
      timeout: 170_000,
    })
    const output = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
    const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
      child.on('close', (status) => resolve({ status, ...output })),
    )
    return { child, output, ended }
  }
  const node = (args: string[], env = {}, program?: string) => start(args, env, program).ended
  const run = (...args: string[]) => node([CLI, ...args])
  const json = async (...args: string[]) => {
    const { stdout, stderr, status } = await run(...args, '--json')
    if (!stdout) throw new Error(stderr)
    const report = JSON.parse(stdout) as Report
    const by: Record<string, TargetReport> = Object.fromEntries(report.targets.map((each) => [each.name, each]))
    return { report, by, status, stderr }
  }
  return {
    folder,
    path,
    write,
    start,
    node,
    run,
    json,
    fuzz: (...args: string[]) => json('fuzz', '--seed', '1', ...args),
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

export type Project = ReturnType<typeof project>

export const callsOf = ({ findings }: TargetReport) => findings.map(({ call }) => call)
