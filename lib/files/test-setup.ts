import { dirname, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { tryOr } from '../generate/shapes/errors.js'
import { decodeFile } from './decode.js'
import { isFile } from './sources.js'

const CONFIGS = ['{vitest,vite,jest}.config.*', 'package.json']
const SETTING = /\bsetupFiles(?:AfterEnv)?['"]?\s*:\s*(\[[^\]]*\]|['"][^'"]*['"])/g

/** The set-up files that a package's config of vitest or Jest names. The config is read, and never run. */
export function testSetupIn(home: string): string[] {
  const named = globSync(CONFIGS, { cwd: home, absolute: true })
    .toSorted()
    .flatMap((config) => {
      const settings = Array.from(tryOr(() => decodeFile(config), '').matchAll(SETTING), ([, list]) => list)
      const paths = settings.flatMap((list) => list.match(/(?<=['"])[^'",\s]+(?=['"])/g) ?? [])
      return paths.map((path) => resolve(dirname(config), path.replace('<rootDir>', '.')))
    })
  return [...new Set(named.flatMap((path) => ['', '.ts', '.tsx', '.js'].map((end) => path + end).find(isFile) ?? []))]
}
