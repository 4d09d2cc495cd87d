import { existsSync, realpathSync } from 'node:fs'
import { resolve } from 'node:path'
import { UsageError } from './usage-error.js'

const NAMES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `arbitype.config.${extension}`)

export function findConfig(cwd: string, named?: string): string | undefined {
  const file = (named === undefined ? NAMES : [named]).map((name) => resolve(cwd, name)).find(existsSync)
  if (named !== undefined && !file) throw new UsageError(`The config ${named} does not exist.`)
  return file && realpathSync(file)
}
