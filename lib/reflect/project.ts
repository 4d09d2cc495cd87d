import { existsSync, readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { globSync } from 'tinyglobby'
import { JsxEmit, ModuleDetectionKind, ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync'
import { ancestorsOf, isTestFile, packageFolder, SOURCE_GLOB } from '../files/sources.js'
import { messageOf } from '../shapes/errors.js'

/** What the compiler needs to read some files the way that their own project does. */
export interface Project {
  readonly options: Record<string, unknown>
  /** The project's other files, which may declare globals or subclasses. */
  readonly files: readonly string[]
  readonly nullable: boolean
  readonly aliases: Readonly<Record<string, string>>
}

interface Config {
  readonly path: string
  readonly config: TsConfigJsonResolved
}

/** Past this many files, only a project's declaration files are read along with the inputs. */
const MAX_PROJECT_FILES = 3000

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false

/** Node's own declarations: the project's if it has them, or else ours, which go by another name so that no project sees them. */
export function nodeTypesFor(folder: string): string {
  const own = packageFolder('@types/node', folder)
  return join(own ?? dirname(createRequire(import.meta.url).resolve('node-types/package.json')), 'index.d.ts')
}

/** Finds each file's tsconfig, and translates it: this compiler has dropped options that old projects rely on. */
export class Projects {
  private readonly configs = new Map<string, Config | undefined>()
  private readonly projects = new Map<Config | undefined, Project>()

  constructor(private readonly warn: (message: string) => void) {}

  private read(path: string): Config | undefined {
    try {
      if (!this.configs.has(path))
        this.configs.set(path, existsSync(path) ? { path, config: parseTsconfig(path) } : undefined)
    } catch (error) {
      this.warn(`${path} could not be read, so default compiler options are used: ${messageOf(error)}`)
      this.configs.set(path, undefined)
    }
    return this.configs.get(path)
  }

  /** A config and those that it refers to, at any depth. */
  private withReferences(root: Config): Config[] {
    const all = new Set([root])
    for (const { path, config } of all) {
      for (const reference of config.references ?? []) {
        const target = resolve(dirname(path), reference.path)
        all.add(this.read(isFolder(target) ? join(target, 'tsconfig.json') : target) ?? root)
      }
    }
    return [...all]
  }

  private configOf(file: string): Config | undefined {
    const names = ancestorsOf(dirname(file)).flatMap((folder) => [
      join(folder, 'tsconfig.json'),
      join(folder, 'jsconfig.json'),
    ])
    const nearest = this.read(names.find((name) => existsSync(name)) ?? '')
    if (!nearest?.config.references) return nearest
    return this.withReferences(nearest).find((each) => createFilesMatcher(each)(file)) ?? nearest
  }

  of(file: string | undefined): Project {
    const config = file === undefined ? undefined : this.configOf(file)
    if (!this.projects.has(config)) this.projects.set(config, this.translate(config))
    return this.projects.get(config)!
  }

  private translate(found: Config | undefined): Project {
    const given = found?.config.compilerOptions ?? {}
    const folder = dirname(found?.path ?? '')
    const aliases = found ? Object.fromEntries(this.withReferences(found).slice(1).flatMap(sourceOfPackage)) : {}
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
      allowJs: true,
      allowImportingTsExtensions: true,
      resolveJsonModule: true,
      noEmit: true,
      types: given.types ?? ['*'],
      typeRoots:
        given.typeRoots?.map((root) => resolve(folder, root)) ??
        ancestorsOf(resolve(folder)).map((each) => join(each, 'node_modules', '@types')),
      rootDirs: given.rootDirs?.map((root) => resolve(folder, root)),
      customConditions: ['node', ...(given.customConditions ?? [])],
      paths: {
        ...pathsOf(found),
        ...Object.fromEntries(Object.entries(aliases).map(([name, file]) => [name, [file]])),
      },
    }
    const nullable = found !== undefined && !(given.strictNullChecks ?? given.strict ?? false)
    return { options, aliases, nullable, files: found ? filesOf(found) : [] }
  }
}

/** `paths` made absolute, with `baseUrl` as its last entry. */
function pathsOf(found: Config | undefined): Record<string, string[]> {
  if (!found) return {}
  const given = found.config.compilerOptions ?? {}
  const { baseUrl, paths = {} } = given
  // The parser keeps the folder of the config that set `paths` under a symbol.
  const inherited = Object.getOwnPropertySymbols(given)
    .map((key): unknown => Reflect.get(given, key))
    .find((value) => typeof value === 'string')
  const base = resolve(dirname(found.path), baseUrl ?? inherited ?? '.')
  const absolute = Object.entries(paths).map(
    ([pattern, targets]) => [pattern, targets.map((target) => resolve(base, target))] as const,
  )
  const all = Object.fromEntries(absolute)
  return baseUrl === undefined ? all : { ...all, '*': [...(all['*'] ?? []), join(base, '*')] }
}

function filesOf(found: Config): string[] {
  const matches = createFilesMatcher(found)
  const all = globSync(SOURCE_GLOB, { cwd: dirname(found.path), absolute: true, ignore: ['**/node_modules/**'] })
  const files = all.filter((file) => /\.[cm]?tsx?$/.test(file) && !isTestFile(file) && matches(file)).toSorted()
  return files.length > MAX_PROJECT_FILES ? files.filter((file) => /\.d\.[cm]?ts$/.test(file)) : files
}

/** A referenced project is imported by its package name, which leads to build output that may not exist yet. */
function sourceOfPackage({ path, config }: Config): [string, string][] {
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
