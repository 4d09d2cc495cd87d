import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { JsxEmit, ModuleDetectionKind, ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync'
import { ancestorsOf, isTestFile, packageFolder, SOURCE_GLOB } from '../../../files/sources.js'
import { ignoresExports } from '../../../files/tsc-defaults.js'
import { type Tsconfig, Tsconfigs } from '../../../files/tsconfig.js'

/** What the compiler needs to read some files the way that their own project does. */
export interface Project {
  readonly options: Record<string, unknown>
  /** The project's other files, which may declare globals or subclasses. */
  readonly files: readonly string[]
  readonly nullable: boolean
  readonly ignoresExports: boolean
  readonly aliases: Readonly<Record<string, string>>
}

/** Past this many files, only a project's declaration files are read along with the inputs. */
const MAX_PROJECT_FILES = 3000

/** Node's own declarations: the project's if it has them, or else ours, which go by another name so that no project sees them. */
export function nodeTypesFor(folder: string): string {
  const own = packageFolder('@types/node', folder)
  return join(own ?? dirname(createRequire(import.meta.url).resolve('node-types/package.json')), 'index.d.ts')
}

/** Translates each file's tsconfig: this compiler has dropped options that old projects rely on. */
export class Projects {
  readonly tsconfigs: Tsconfigs
  private readonly projects = new Map<Tsconfig | undefined, Project>()

  constructor(warn: (message: string) => void) {
    this.tsconfigs = new Tsconfigs(warn)
  }

  of(file: string | undefined): Project {
    const config = file === undefined ? undefined : this.tsconfigs.ownerOf(file)
    if (!this.projects.has(config)) this.projects.set(config, this.translate(config))
    return this.projects.get(config)!
  }

  private translate(found: Tsconfig | undefined): Project {
    const given = found?.config.compilerOptions ?? {}
    const folder = dirname(found?.path ?? '')
    const aliases = found
      ? Object.fromEntries(this.tsconfigs.withReferences(found).slice(1).flatMap(sourceOfPackage))
      : {}
    const hasDom = given.lib?.some((name) => /^(dom|webworker)/i.test(name)) ?? true
    const options = {
      strict: true,
      exactOptionalPropertyTypes: true,
      target: ScriptTarget.ESNext,
      module: ModuleKind.Preserve,
      moduleResolution: ModuleResolutionKind.Bundler,
      moduleDetection: ModuleDetectionKind.Auto,
      jsx: JsxEmit.Preserve,
      lib: ['lib.esnext.d.ts', ...(hasDom ? ['lib.dom.d.ts'] : [])],
      jsxImportSource: given.jsxImportSource,
      experimentalDecorators: given.experimentalDecorators,
      allowJs: true,
      allowImportingTsExtensions: true,
      resolveJsonModule: true,
      noEmit: true,
      types: given.types ?? ['*'],
      typeRoots:
        given.typeRoots?.map((root) => resolve(folder, root)) ??
        ancestorsOf(resolve(folder)).map((each) => join(each, 'node_modules', '@types')),
      rootDirs: given.rootDirs?.map((root) => resolve(folder, root)),
      moduleSuffixes: given.moduleSuffixes && [...new Set([...given.moduleSuffixes, ''])],
      customConditions: ['node', ...(given.customConditions ?? [])],
      paths: {
        ...pathsOf(found),
        ...Object.fromEntries(Object.entries(aliases).map(([name, file]) => [name, [file]])),
      },
    }
    const nullable = found !== undefined && !(given.strictNullChecks ?? given.strict ?? false)
    return {
      options,
      aliases,
      nullable,
      ignoresExports: found !== undefined && ignoresExports(found),
      files: found ? filesOf(found) : [],
    }
  }
}

/** `paths` made absolute, with `baseUrl` as its last entry. */
function pathsOf(found: Tsconfig | undefined): Record<string, string[]> {
  if (!found) return {}
  const given = found.config.compilerOptions ?? {}
  const { baseUrl, paths = {} } = given
  // The parser keeps the folder of the config that set `paths` under a symbol.
  const inherited = Object.getOwnPropertySymbols(given)
    .map((key): unknown => Reflect.get(given, key))
    .find((value) => typeof value === 'string')
  const base = resolve(dirname(found.path), baseUrl ?? inherited ?? '.')
  // Packages are found without this, and with it their @types are not.
  const isNeeded = (target: string): boolean => !/^(\.\/)?node_modules\/\*$/.test(target)
  const absolute = Object.entries(paths)
    .map(([pattern, targets]) => [pattern, targets.filter(isNeeded).map((target) => resolve(base, target))] as const)
    .filter(([, targets]) => targets.length > 0)
  const all = Object.fromEntries(absolute)
  return baseUrl === undefined ? all : { ...all, '*': [...(all['*'] ?? []), join(base, '*')] }
}

function filesOf(found: Tsconfig): string[] {
  const all = globSync(SOURCE_GLOB, { cwd: dirname(found.path), absolute: true, ignore: ['**/node_modules/**'] })
  const files = all.filter((file) => /\.[cm]?tsx?$/.test(file) && !isTestFile(file) && found.includes(file)).toSorted()
  return files.length > MAX_PROJECT_FILES ? files.filter((file) => /\.d\.[cm]?ts$/.test(file)) : files
}

/** A referenced project is imported by its package name, which leads to build output that may not exist yet. */
function sourceOfPackage({ path, config }: Tsconfig): [string, string][] {
  const folder = dirname(path)
  try {
    const { name } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { name?: string }
    const roots = [config.compilerOptions?.rootDir ?? 'src', 'src', '.']
    const entry = roots
      .flatMap((root) => ['ts', 'tsx', 'mts'].map((end) => resolve(folder, root, `index.${end}`)))
      .find(existsSync)
    return name && entry ? [[name, entry]] : []
  } catch {
    return []
  }
}
