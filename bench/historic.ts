// Usage: tsx bench/historic.ts fuzz|diff [<folder to install into> [<package>]]. It needs npm and the network.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Finding, Report } from 'arbitype/node'
import { FIXES } from './historic-versions.js'
import { CLI, node } from './measure.js'

const [command, folder = join(tmpdir(), 'arbitype-historic'), wanted] = process.argv.slice(2)
const aliasOf = (name: string, version: string): string => `${name}-${version.replaceAll('.', '-')}`

function install(): void {
  const all = FIXES.flatMap(([name, ...versions]) =>
    [versions[0], versions[1]].map((version) => [aliasOf(name, version), `${name}@${version}`]),
  )
  const missing = all.filter(([alias]) => !existsSync(join(folder, 'node_modules', alias)))
  if (missing.length === 0) return
  mkdirSync(folder, { recursive: true })
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ dependencies: Object.fromEntries(all.map(([alias, spec]) => [alias, `npm:${spec}`])) }),
  )
  execFileSync('npm', ['install', '--ignore-scripts'], { cwd: folder, stdio: 'inherit' })
}

async function findingsOf(
  args: readonly string[],
  targets: readonly string[],
): Promise<(Finding & { target: string })[]> {
  const flags = [
    ...targets.flatMap((target) => ['--only', target]),
    ...'--runs 3000 --seed 1 --no-save --json'.split(' '),
  ]
  const { stdout } = await node([CLI, ...args, ...flags], folder).catch(() => ({ stdout: '{ "targets": [] }' }))
  return (JSON.parse(stdout) as Report).targets.flatMap(({ name, findings }) =>
    findings.map((each) => ({ ...each, target: name })),
  )
}

/** Lines move between versions, so a crash is known by its message, without the numbers and names in it. */
const keyOf = ({ target, check, cause, kind, message }: Finding & { target: string }): string =>
  [
    target.replace(/^[^.]*$/, ''),
    check,
    cause,
    kind === 'crash' ? message.replace(/^(\w+:).*?( is not \w+.*)?$/, '$1$2') : '',
  ].join(' ')

async function onlyBefore(before: string, after: string, targets: readonly string[]): Promise<Finding[]> {
  const fixed = new Set((await findingsOf(['fuzz', after], targets)).map(keyOf))
  return (await findingsOf(['fuzz', before], targets)).filter((finding) => !fixed.has(keyOf(finding)))
}

install()
let shown = 0
const isCounted = (oracle: string): boolean =>
  command === 'diff' ? !/example|slow/.test(oracle) : oracle !== 'diff-only'
const fixes = FIXES.filter(([name, , , , oracles]) => oracles.some(isCounted) && name === (wanted ?? name))
for (const [name, buggy, fixed, targets, oracles] of fixes) {
  const [before, after] = [aliasOf(name, buggy), aliasOf(name, fixed)]
  const findings =
    command === 'diff'
      ? await findingsOf(['diff', after, '--base', before], targets)
      : await onlyBefore(before, after, targets)
  shown += Number(findings.length > 0)
  console.log(`${findings.length > 0 ? 'shown ' : 'missed'} ${name} ${buggy} ${targets.join()} (${oracles.join()})`)
  for (const { check, call, message } of findings.slice(0, 6))
    console.log(`    ${check}: ${call.slice(0, 150)}  ${message.slice(0, 110)}`)
}
console.log(`${shown} of ${fixes.length} rows have a finding. Whether it is the bug that was fixed takes reading it.`)
