import { join } from 'node:path'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { UsageError } from '../files/errors.js'
import type { Inputs } from '../files/sources.js'
import type { ModuleNode, NodeId, Reference, TypeNode } from '../graph/graph.js'
import { Compiler, type Program } from './compiler.js'
import { byDeclaration, type Export, exportsOf } from './exports.js'
import type { Project } from './project.js'
import { declarationOf, isPlatformPath, symbolKey } from './symbols.js'
import { nameOf, planExport } from './targets.js'

interface ReflectOptions {
  readonly cwd: string
  readonly warn: (message: string) => void
  /** Reads exported types too, and not only the targets. */
  readonly types?: boolean
}

interface Entry {
  readonly module: string
  /** How a probe imports it. */
  readonly specifier: string
  readonly exports: readonly Export[]
}

const CALLABLE =
  SymbolFlags.Function | SymbolFlags.Variable | SymbolFlags.Class | SymbolFlags.Property | SymbolFlags.Method

export const isProjectFile = (path: string): boolean => !path.includes('/node_modules/') && !isPlatformPath(path)

const fileOf = (symbol: Symbol): string | undefined => declarationOf(symbol)?.getSourceFile().fileName

/** A function that several of the inputs export is a target once: where it is declared, or else where it is first exported. */
function claim(entries: readonly Entry[], owns: (path: string) => boolean): Export[][] {
  const all = entries.flatMap((entry) => entry.exports.map((each) => ({ entry, each })))
  const candidates = all.filter(
    ({ each }) => !each.typeOnly && each.symbol.flags & CALLABLE && owns(fileOf(each.symbol) ?? ''),
  )
  const isHome = ({ entry, each }: (typeof all)[number]): boolean => fileOf(each.symbol) === entry.module
  const owners = new Map<string, Entry>()
  for (const { entry, each } of [...candidates.filter(isHome), ...candidates]) {
    if (!owners.has(symbolKey(each.symbol))) owners.set(symbolKey(each.symbol), entry)
  }
  const kept = new Set(
    candidates.filter(({ entry, each }) => owners.get(symbolKey(each.symbol)) === entry).map(({ each }) => each),
  )
  return entries.map(({ exports }) => exports.filter((each) => kept.has(each)))
}

function readEntries(
  entries: readonly Entry[],
  project: Project,
  program: Program,
  options: ReflectOptions,
): ModuleNode[] {
  const { reading, table } = program
  const claimed = claim(entries, reading.scope.rules.owns)
  const typed = entries.map(({ exports }) =>
    exports.filter(({ symbol }) => options.types && symbol.flags & SymbolFlags.Type),
  )
  program.prefetch([...claimed, ...typed].flat().map(({ symbol }) => symbol))
  const plans = entries.map(({ specifier }, index) =>
    claimed[index].flatMap((each) => planExport(each, specifier, program)),
  )
  return program.carryOut((probed) =>
    entries.map(({ module, exports }, index) => {
      reading.scope.importer = probed.scope.importer = module
      const nodes: Record<NodeId, TypeNode> = {}
      const targets = [
        ...new Map(plans[index].map((plan) => plan(probed)).map((target) => [target.name, target])).values(),
      ]

      const types = Object.fromEntries(typed[index].map((each) => [nameOf(each), reading.declared(each.symbol)]))
      for (const part of new Set([
        ...targets.map(({ callable }) => ('receivers' in callable ? callable.receivers : callable)),
        ...Object.values(types),
      ])) {
        table.collect(part, nodes)
      }
      const variables = exports
        .filter(({ symbol }) => symbol.flags & (SymbolFlags.Variable | SymbolFlags.Property))
        .map(nameOf)
      return { module, targets, types, variables, nodes, nullable: project.nullable, aliases: project.aliases }
    }),
  )
}

function reflectFiles(
  compiler: Compiler,
  project: Project,
  files: readonly string[],
  options: ReflectOptions,
): ModuleNode[] {
  const exported = new Map<string, Reference>()
  const slashed = files.map((file) => file.replaceAll('\\', '/'))
  const owns = (path: string): boolean => isProjectFile(path) || slashed.includes(path)
  return compiler.open(project, files, [], { owns, exported }, (program) => {
    const { checker } = program.reading
    const entries = slashed.map((module): Entry => {
      const symbol = checker.getSymbolOfSourceFile(module)
      return { module, specifier: module, exports: symbol ? exportsOf(checker, symbol, { module }) : [] }
    })
    for (const entry of entries)
      for (const [key, reference] of byDeclaration(entry.exports)) exported.set(key, reference)
    return readEntries(entries, project, program, options)
  })
}

function reflectPackage(compiler: Compiler, name: string, options: ReflectOptions): ModuleNode[] {
  const project = compiler.projects.of(undefined)
  const importer = join(options.cwd, '__arbitype-package.ts')
  const exported = new Map<string, Reference>()
  const overlay = [[importer, `import * as all from ${JSON.stringify(name)}`]] as const
  return compiler.open(project, [importer], overlay, { owns: (path) => !isPlatformPath(path), exported }, (program) => {
    const { checker, scope } = program.reading
    const symbol = checker.getSymbolAtLocation(scope.program.getSourceFile(importer)!.imports[0])
    if (!symbol) {
      const types = `@types/${name.replace(/^@(.*?)\//, '$1__').split('/')[0]}`
      throw new UsageError(
        `${name} has no type declarations. Check the subpath, or install them: npm install --save-dev ${types}`,
      )
    }
    const exports = exportsOf(checker, symbol, { module: name, from: options.cwd })
    for (const [key, reference] of byDeclaration(exports)) exported.set(key, reference)
    const file = symbol.name.startsWith('"/') || /^"\w:/.test(symbol.name) ? fileOf(symbol) : undefined
    return readEntries(
      [{ module: name, specifier: file?.replace(/\.d\.([cm]?)ts$/, '.$1js') ?? name, exports }],
      project,
      program,
      options,
    )
  })
}

/** The targets and types of some files and packages, as plain data. No code of theirs runs. */
export function reflectModules({ files, packages }: Inputs, options: ReflectOptions): ModuleNode[] {
  const compiler = new Compiler(options.cwd, options.warn)
  try {
    const groups = new Map<Project, string[]>()
    for (const file of files) {
      const project = compiler.projects.of(file)
      groups.set(project, [...(groups.get(project) ?? []), file])
    }
    const modules = [...groups].flatMap(([project, members]) => reflectFiles(compiler, project, members, options))
    modules.sort((a, b) => (a.module < b.module ? -1 : 1))
    return [...modules, ...packages.flatMap((name) => reflectPackage(compiler, name, options))]
  } finally {
    compiler.close()
  }
}
