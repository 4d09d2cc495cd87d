import { existsSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { globSync, isDynamicPattern } from 'tinyglobby'
import { didYouMean } from '../generate/text/nearest.js'
import { UsageError } from './usage-error.js'

export interface Inputs {
  /** Absolute paths. */
  readonly files: readonly string[]
  readonly packages: readonly string[]
  /** For a run about a change: the files and folders that it reaches. What is declared elsewhere is no target. */
  readonly reached?: readonly string[]
  /** The files whose exports all count nevertheless. */
  readonly whole?: readonly string[]
}

export const SOURCE_GLOB = '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'

export const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/
export const DECLARATIONS = /\.d\.[cm]?ts$/
const LEFT_OUT = [
  'node_modules',
  'dist',
  'build',
  'out',
  'coverage',
  'test',
  'tests',
  '__tests__',
  '__mocks__',
  '__fixtures__',
]

export const isTestFile = (path: string): boolean =>
  /\.(test|spec|test-d|bench|stories)\.\w+$|\/__(tests|mocks)__\//.test(path)

export const isCode = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path)

const isSource = (path: string): boolean => SOURCE.test(path) && !DECLARATIONS.test(path)

export const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile()

export const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false

export const slashed = (path: string): string => path.replaceAll('\\', '/')

/** A file as reports name it. A package keeps its name. */
export const shownPath = (path: string, cwd: string): string => (isAbsolute(path) ? slashed(relative(cwd, path)) : path)

export const isInside = (path: string, folder: string): boolean => path === folder || path.startsWith(join(folder, sep))

export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))]
}

/** The nearest folder, from one upwards, that has something at a path. */
export const folderWith = (path: string, from: string): string | undefined =>
  ancestorsOf(from).find((folder) => existsSync(join(folder, path)))

/** What lies at a path in that folder. */
export function findUp(path: string, from: string): string | undefined {
  const folder = folderWith(path, from)
  return folder && join(folder, path)
}

/** The folder of an installed package, given its name or a subpath of it. */
export function packageFolder(specifier: string, cwd: string): string | undefined {
  const name = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0]
  const folder = name && findUp(join('node_modules', name), cwd)
  return folder && realpathSync(folder)
}

/** Leaves out tests, configs, and what a build wrote: its usual folders, and JavaScript beside its TypeScript. */
export function sourcesIn(pattern: string, cwd: string): string[] {
  const ignore = LEFT_OUT.filter((name) => !pattern.split('/').includes(name)).map((name) => `**/${name}/**`)
  const isOutput = (file: string): boolean =>
    /\.[cm]?js$/.test(file) &&
    ['ts', 'tsx'].some((end) => existsSync(file.replace(/js$/, end)) || existsSync(`${file}.map`))
  const isLeftOut = (file: string): boolean => isTestFile(file) || /\.(config|min)\.\w+$/.test(file) || isOutput(file)
  return globSync(pattern, { cwd, absolute: true, ignore }).filter((file) => isSource(file) && !isLeftOut(file))
}

function missing(input: string, cwd: string): UsageError {
  const folder = dirname(resolve(cwd, input))
  const siblings = existsSync(folder) ? globSync('*', { cwd: folder, onlyFiles: false, expandDirectories: false }) : []
  const near = siblings.map((name) => name.replace(/\/$/, '')).filter((name) => name[0] === basename(input)[0])
  const paths = near.map((name) => slashed(join(dirname(input), name)))
  return new UsageError(`${input} is not a file, a folder or an installed package.${didYouMean(input, paths)}`)
}

/** Sorts the command's arguments into source files and installed packages. */
export function findInputs(inputs: readonly string[], cwd: string): Inputs {
  const packages = new Set<string>()
  const files = inputs.flatMap((input) => {
    const path = resolve(cwd, input)
    const stats = statSync(path, { throwIfNoEntry: false })
    if (stats?.isFile()) {
      if (isSource(path)) return [path]
      throw new UsageError(
        `${input} is not TypeScript or JavaScript source. Name a source file, a folder or an installed package.`,
      )
    }
    if (!stats && !isDynamicPattern(input)) {
      if (!packageFolder(input, cwd)) throw missing(input, cwd)
      packages.add(input)
      return []
    }
    const found = stats ? sourcesIn(SOURCE_GLOB, path) : sourcesIn(slashed(input), cwd)
    if (found.length > 0) return found
    throw new UsageError(
      `${input} holds no source file. Tests, declarations and build output are left out: name such a file itself.`,
    )
  })
  return { files: [...new Set(files.map((file) => realpathSync(file)))].toSorted(), packages: [...packages] }
}
