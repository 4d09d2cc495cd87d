// These parts install published packages into a temporary folder, or into BENCH_FOLDER, so they need the network.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { arbitrary } from 'arbitype'
import type { Report } from 'arbitype/node'
import { bytesPerSecond, sampling } from './generation.js'
import { CLI, node, pairedRatio, printRatio, ROOT } from './measure.js'
import { codec, TYPE } from './record.js'

const FOLDER = process.env.BENCH_FOLDER ?? join(tmpdir(), 'arbitype-packages')
const PACKAGES = { ufo: '1.6.4', remeda: '2.62.4', radashi: '12.9.6', 'es-toolkit': '1.54.0', 'date-fns': '4.4.0' }
const TYPIA = { typia: '12', typescript: '5.9' }
/** The commit of version 0.1.0. */
const FIRST_RELEASE = '9e973af'

const run = (program: string, args: string, cwd: string): unknown => execFileSync(program, args.split(' '), { cwd })

function install(): void {
  if (existsSync(join(FOLDER, 'node_modules'))) return
  mkdirSync(FOLDER, { recursive: true })
  writeFileSync(
    join(FOLDER, 'package.json'),
    JSON.stringify({ type: 'module', dependencies: { ...PACKAGES, ...TYPIA } }),
  )
  run('npm', 'install --ignore-scripts', FOLDER)
}

function firstRelease(): string {
  const folder = join(FOLDER, 'first-release')
  if (!existsSync(join(folder, 'dist'))) {
    mkdirSync(folder, { recursive: true })
    const input = execFileSync('git', ['archive', FIRST_RELEASE], { cwd: ROOT, maxBuffer: 2 ** 28 })
    execFileSync('tar', ['x'], { cwd: folder, input })
    run('npm', 'ci', folder)
  }
  return join(folder, 'dist/cli.js')
}

const forget = (): void => rmSync(join(FOLDER, 'node_modules/.cache/arbitype'), { recursive: true, force: true })

async function fuzz(cli: string, args: string): Promise<{ seconds: number; calls: number; failed: string[] }> {
  const { seconds, stdout } = await node([cli, 'fuzz', ...`${args} --seed 1 --no-save --json`.split(' ')], FOLDER)
  const { targets } = JSON.parse(stdout) as Report
  const failed = targets.filter(({ status }) => status === 'failed').map(({ name }) => name)
  return { seconds, failed, calls: targets.reduce((sum, { calls }) => sum + calls, 0) }
}

const timeOf = (args: string, isCold: boolean) => async (): Promise<number> => {
  if (isCold) forget()
  return (await fuzz(CLI, args)).seconds
}

/** One round, since it takes a quarter of an hour. */
export async function packages(): Promise<void> {
  install()
  const first = firstRelease()
  const total = { before: 0, now: 0, failed: 0, kept: 0 }
  for (const name of Object.keys(PACKAGES)) {
    forget()
    const [before, now] = [await fuzz(first, name), await fuzz(CLI, name)]
    const lost = before.failed.filter((target) => !now.failed.includes(target))
    total.before += before.seconds
    total.now += now.seconds
    total.failed += before.failed.length
    total.kept += before.failed.length - lost.length
    const facts = [before, now].map(
      ({ seconds, calls, failed }) => `${seconds.toFixed(0)} s, ${calls} calls, ${failed.length} failed`,
    )
    printRatio(
      `${name}: ${facts.join(' → ')}${lost.length > 0 ? `; no longer: ${lost.join(', ')}` : ''}`,
      before.seconds / now.seconds,
    )
  }
  printRatio(
    `speed on all five, beside 0.1.0, with ${total.kept} of its ${total.failed} failed targets`,
    total.before / total.now,
  )
}

export async function reruns(): Promise<void> {
  install()
  for (const call of ['remeda --only add --runs 1', 'date-fns --only addDays --runs 1'])
    printRatio(
      `time for ${call} again, beside the first`,
      await pairedRatio(timeOf(call, false), timeOf(call, true), 3),
    )
  const jobs = (count: number): (() => Promise<number>) => timeOf(`es-toolkit --jobs ${count}`, true)
  printRatio('speed of --jobs 2 on es-toolkit, beside --jobs 1', await pairedRatio(jobs(1), jobs(2), 3))
}

export async function typia(): Promise<void> {
  install()
  mkdirSync(join(FOLDER, 'typia'), { recursive: true })
  writeFileSync(
    join(FOLDER, 'typia/order.ts'),
    `import typia from 'typia'\n${TYPE}export const random = typia.createRandom<Order>()`,
  )
  const compilerOptions = { strict: true, module: 'nodenext', skipLibCheck: true }
  writeFileSync(join(FOLDER, 'typia.json'), JSON.stringify({ compilerOptions }))
  run('npx', 'typia generate --input typia --output typia-made --project typia.json', FOLDER)
  const { random } = (await import(pathToFileURL(join(FOLDER, 'typia-made/order.ts')).href)) as {
    random: () => unknown
  }
  const theirs = (count: number): unknown[] => Array.from({ length: count }, () => random())
  const size = Math.round(JSON.stringify(theirs(1000)).length / 1000)
  const ratio = await pairedRatio(bytesPerSecond(sampling(arbitrary(codec))), bytesPerSecond(theirs))
  printRatio(`JSON bytes a second, beside typia's random with ${size} bytes a value`, ratio)
}
