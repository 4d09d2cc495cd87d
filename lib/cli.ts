#!/usr/bin/env node
import { createRequire } from 'node:module'
import { NEEDS_NODE } from './fuzz/coordinator/needs-node.js'

// Yarn and `npm --legacy-peer-deps` leave these out, and nothing else of ours loads without them.
const PEERS = ['fast-check', 'fp-ts', 'io-ts']
/** Of fast-check. */
const OLDEST = { major: 3, minor: 23 }
const INSTALLERS = { yarn: 'yarn add --dev', pnpm: 'pnpm add --save-dev' }

const require = createRequire(import.meta.url)

function isMissing(name: string): boolean {
  try {
    return !require.resolve(name)
  } catch (error) {
    return (error as { code?: string }).code === 'MODULE_NOT_FOUND'
  }
}

/** What is wrong with the peers, and the packages that put it right. */
function problemWithPeers(): readonly [string, string[]] | undefined {
  // fast-check 5 needs Node 22. npm minds that, Yarn refuses it, and pnpm installs it all the same.
  const isOldNode = Number.parseInt(process.versions.node) < 22
  const missing = PEERS.filter(isMissing).map((name) => (name === 'fast-check' && isOldNode ? 'fast-check@4' : name))
  if (missing.length > 0) return ['Its peer dependencies are not installed.', missing]
  const { version } = require('fast-check/package.json') as { version: string }
  const [major, minor] = version.split('.').map(Number)
  if (major < OLDEST.major || (major === OLDEST.major && minor < OLDEST.minor))
    return [`fast-check ${version} is too old.`, [`fast-check@${OLDEST.major}.${OLDEST.minor}`]]
  return isOldNode && major > 4
    ? [`fast-check ${version} does not run on Node ${process.versions.node}.`, ['fast-check@4']]
    : undefined
}

const problem = process.versions.bun ? undefined : problemWithPeers()
if (process.versions.bun) {
  process.stderr.write(`arbitype: ${NEEDS_NODE} Run: npx arbitype, or bunx arbitype without --bun\n`)
  process.exitCode = 2
} else if (problem) {
  const agent = process.env.npm_config_user_agent ?? ''
  const add = Object.entries(INSTALLERS).find(([name]) => agent.startsWith(name))?.[1] ?? 'npm install --save-dev'
  process.stderr.write(`arbitype: ${problem[0]} Run: ${add} ${problem[1].join(' ')}\n`)
  process.exitCode = 2
} else await (await import('./cli/main.js')).main()
