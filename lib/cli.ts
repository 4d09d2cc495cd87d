#!/usr/bin/env node
import { createRequire } from 'node:module'

// Yarn and `npm --legacy-peer-deps` leave these out, and nothing else of ours loads without them.
const PEERS = ['fast-check', 'fp-ts', 'io-ts']

function isMissing(name: string): boolean {
  try {
    return !createRequire(import.meta.url).resolve(name)
  } catch (error) {
    return (error as { code?: string }).code === 'MODULE_NOT_FOUND'
  }
}

const missing = PEERS.filter(isMissing)
if (missing.length === 0) await (await import('./cli/main.js')).main()
else {
  const add = process.env.npm_config_user_agent?.startsWith('yarn') ? 'yarn add --dev' : 'npm install --save-dev'
  // fast-check 5 needs Node 22, and Yarn would refuse it.
  const isOld = Number.parseInt(process.versions.node) < 22
  const names = missing.map((name) => (name === 'fast-check' && isOld ? 'fast-check@4' : name))
  process.stderr.write(`arbitype: Its peer dependencies are not installed. Run: ${add} ${names.join(' ')}\n`)
  process.exitCode = 2
}
