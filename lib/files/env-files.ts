import { readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parse } from 'dotenv'
import { tryOr } from '../generate/shapes/errors.js'
import { readText } from './decode.js'
import type { Variables } from './secrets.js'
import { isFile, shownPath } from './sources.js'

/** The first to set a name wins. */
const DEFAULT_FILES = ['.env.test', '.env', '.env.example']

/** Other names for `.env.example`, which count only in a folder that has none of the files above. */
const TEMPLATE = /^\.?env[._-](example|sample|template|dist|defaults)\b|^(example|sample)\.env$/

interface Request {
  readonly cwd: string
  readonly envFile?: readonly string[]
  readonly allow: readonly string[]
}

export interface Environment {
  /** What the files add to the real environment. */
  readonly added: Readonly<Record<string, string>>
  /** The real environment and every env file in sight, also one that only the code under test reads. */
  readonly known: Variables
}

export const realVariables = (): Variables => Object.entries(process.env as Record<string, string>)

const variablesIn = (file: string, cwd: string): Variables =>
  Object.entries(parse(readText(file, shownPath(file, cwd))))

export function variablesInSight(folder: string): Variables {
  const names = readdirSync(folder).filter((name) => /^\.env($|[.-])|\.env$|^\.dev\.vars/.test(name))
  // One may be a folder, or a file that is encrypted.
  return names.flatMap((name) => tryOr(() => variablesIn(join(folder, name), folder), []))
}

function defaultFilesIn(folder: string): string[] {
  const filesNamed = (names: readonly string[]): string[] => names.map((name) => join(folder, name)).filter(isFile)
  const usual = filesNamed(DEFAULT_FILES)
  const templates = readdirSync(folder).filter((name) => TEMPLATE.test(name))
  return usual.length > 0 ? usual : filesNamed(templates.toSorted()).slice(0, 1)
}

/** The variables for the targets of the package in `home`. With effects allowed, a file may lead to something real. */
export function environmentOf({ cwd, envFile, allow }: Request, home = cwd): Environment {
  const folders = allow.length > 0 ? [] : [...new Set([home, cwd])]
  const defaults = folders.flatMap(defaultFilesIn)
  const listed = (envFile?.map((file) => resolve(cwd, file)) ?? defaults).flatMap((file) => variablesIn(file, cwd))
  const all: Record<string, string | undefined> = { ...Object.fromEntries(listed.toReversed()), ...process.env }
  const expanded = (value: string): string =>
    value.replace(/\$\{(\w+)\}/g, (written, name: string) => all[name] ?? written)
  const added = listed
    .filter(([name]) => process.env[name] === undefined)
    .map(([name]) => [name, expanded(all[name]!)] as const)
  return {
    added: Object.fromEntries(added),
    known: [...realVariables(), ...listed, ...added, ...folders.flatMap(variablesInSight)],
  }
}
