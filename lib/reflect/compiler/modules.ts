import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { manifestIn, packageOf, publicSources } from '../../files/packages.js'
import { type Inputs, packageFolder } from '../../files/sources.js'
import { UsageError } from '../../files/usage-error.js'
import { INSTALLERS } from '../../targets/method.js'
import type { NodeId, Reference, TypeNode } from '../graph/graph.js'
import { type ModuleNode, stepsOf } from '../graph/module-graph.js'
import { Compiler, type OpenProgram } from './program/compiler.js'
import { byDeclaration, type Export, exportsOf } from './program/exports.js'
import type { Project } from './program/project.js'
import { declaredGlobals, type Emitting, rewritesIn } from './program/rewrites.js'
import type { Producer } from './program/scope.js'
import { declarationOf, isPlatformPath, symbolKey } from './program/symbols.js'
import { indexProducers } from './targets/factories.js'
import { withGuessedPairs } from './targets/inverse-pairs.js'
import { indexOperations } from './targets/state.js'
import { nameOf, planExport } from './targets/targets.js'

interface ReflectOptions {
  readonly cwd: string
  readonly warn: (message: string) => void
  /** Gets each file that the compiler has read. */
  readonly read?: Set<string>
  /** Reads exported types too, and not only the targets. */
  readonly types?: boolean
  /** The targets are to be compiled and fuzzed, which needs stand-ins, rewrites and the public entries. */
  readonly fuzzes?: boolean
  /** Whether a module's export that is declared in some file may be a target. */
  readonly isWanted?: (module: string, home: string) => boolean
}

interface Entry {
  readonly module: string
  /** How a type query imports it. */
  readonly specifier: string
  readonly exports: readonly Export[]
}

/** What the rest of a project says about its targets. */
interface Surroundings extends Pick<ModuleNode, 'rewrites' | 'declared'> {
  readonly isPublic: (exported: Export) => boolean
  /** What its public entries export. */
  readonly published: readonly Export[]
}

/** By the declaration of a type, the exported functions that make it and that take it. */
type Functions = Record<'producers' | 'operations', Map<string, Producer[]>>

const ALONE: Surroundings = { isPublic: () => true, published: [], rewrites: {}, declared: [] }

const CALLABLE =
  SymbolFlags.Function | SymbolFlags.Variable | SymbolFlags.Class | SymbolFlags.Property | SymbolFlags.Method

export const isProjectFile = (path: string): boolean => !path.includes('/node_modules/') && !isPlatformPath(path)

const fileOf = (symbol: Symbol): string | undefined => declarationOf(symbol)?.getSourceFile().fileName

/** A function that several of the inputs export is a target once: where it is declared, or else where it is first exported. */
function claim(
  entries: readonly Entry[],
  owns: (module: string, home: string) => boolean,
): ({ own: Export[] } & Pick<ModuleNode, 'passedOn'>)[] {
  const all = entries.flatMap((entry) => entry.exports.map((each) => ({ entry, each })))
  const candidates = all.filter(
    ({ entry, each }) =>
      !each.typeOnly && each.symbol.flags & CALLABLE && owns(entry.module, fileOf(each.symbol) ?? ''),
  )
  const isHome = ({ entry, each }: (typeof all)[number]): boolean => fileOf(each.symbol) === entry.module
  const owners = new Map<string, (typeof all)[number]>()
  for (const candidate of [...candidates.filter(isHome), ...candidates]) {
    if (!owners.has(symbolKey(candidate.each.symbol))) owners.set(symbolKey(candidate.each.symbol), candidate)
  }
  const ownerOf = new Map(candidates.map(({ each }) => [each, owners.get(symbolKey(each.symbol))!]))
  return entries.map((entry) => {
    const passed = entry.exports.filter((each) => ownerOf.has(each) && ownerOf.get(each)!.entry !== entry)
    const homeOf = (each: Export): readonly [string, string] => [
      ownerOf.get(each)!.entry.module,
      nameOf(ownerOf.get(each)!.each),
    ]
    return {
      own: entry.exports.filter((each) => ownerOf.get(each)?.entry === entry),
      passedOn: Object.fromEntries(passed.map((each) => [nameOf(each), homeOf(each)])),
    }
  })
}

function readEntries(
  entries: readonly Entry[],
  project: Project,
  program: OpenProgram,
  options: ReflectOptions,
  { isPublic, published, ...toolchain }: Surroundings,
  functions: Functions,
): ModuleNode[] {
  const { reading, table } = program
  const claims = claim(
    entries,
    (module, home) => reading.scope.rules.owns(home) && (options.isWanted?.(module, home) ?? true),
  )
  const claimed = claims.map(({ own }) => own)
  const typed = entries.map(({ exports }) =>
    exports.filter(({ symbol }) => options.types && symbol.flags & SymbolFlags.Type),
  )
  program.prefetch([...claimed, ...typed].flat().map(({ symbol }) => symbol))
  if (options.fuzzes) {
    const others = [...entries.flatMap(({ exports }) => exports), ...published].filter(
      ({ symbol, typeOnly }) => !typeOnly && symbol.flags & CALLABLE && reading.scope.rules.owns(fileOf(symbol) ?? ''),
    )
    const all = [...claimed.flat(), ...others]
    const firsts = new Map(all.toReversed().map((each) => [symbolKey(each.symbol), each]))
    const distinct = [...new Set(all)].filter((each) => firsts.get(symbolKey(each.symbol)) === each)
    indexProducers(distinct, reading, functions.producers)
    indexOperations(distinct, reading, functions.operations)
  }
  const plans = entries.map(({ specifier }, index) =>
    claimed[index].flatMap((each) =>
      planExport(each, specifier, program).map((plan): typeof plan => (answered) => {
        const target = plan(answered)
        const installer = stepsOf(target).some(({ plugin }) => plugin)
          ? published.find(({ symbol }) => INSTALLERS.includes(symbol.name))
          : undefined
        return {
          ...target,
          isPublic: isPublic(each),
          home: fileOf(each.symbol),
          publicEntry: installer?.reference.module,
        }
      }),
    ),
  )
  return program.carryOut((answered) =>
    entries.map(({ module, exports }, index) => {
      reading.scope.importer = answered.scope.importer = module
      const nodes: Record<NodeId, TypeNode> = {}
      const targets = [
        ...new Map(plans[index].map((plan) => plan(answered)).map((target) => [target.name, target])).values(),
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
      return {
        ...toolchain,
        module,
        targets,
        types,
        variables,
        passedOn: claims[index].passedOn,
        nodes,
        nullable: project.nullable,
        aliases: project.aliases,
      }
    }),
  )
}

function surroundingsOf(
  { reading: { scope, checker } }: OpenProgram,
  { projects }: Compiler,
  entries: readonly (string[] | undefined)[],
): Surroundings {
  const exported = entries
    .flatMap((files) => files ?? [])
    .flatMap((module) => {
      const symbol = checker.getSymbolOfSourceFile(module)
      return symbol ? exportsOf(checker, symbol, { module }) : []
    })
  const keys = new Set(exported.map(({ symbol }) => symbolKey(symbol)))
  const emittingOf = (file: string): Emitting => {
    const options = projects.tsconfigs.ownerOf(file)?.config.compilerOptions ?? {}
    const metadata = Boolean(options.emitDecoratorMetadata && options.experimentalDecorators)
    return { metadata, nullable: !(options.strictNullChecks ?? options.strict) }
  }
  return {
    isPublic: ({ symbol }) => entries.includes(undefined) || keys.has(symbolKey(symbol)),
    published: exported,
    rewrites: rewritesIn(scope, emittingOf),
    declared: declaredGlobals(scope),
  }
}

function reflectFiles(
  compiler: Compiler,
  project: Project,
  files: readonly string[],
  options: ReflectOptions,
): ModuleNode[] {
  const exported = new Map<string, Reference>()
  const functions: Functions = { producers: new Map(), operations: new Map() }
  const slashed = files.map((file) => file.replaceAll('\\', '/'))
  const owns = (path: string): boolean => isProjectFile(path) || slashed.includes(path)
  const packages = new Set(options.fuzzes ? files.flatMap((file) => packageOf(file) ?? []) : [])
  const publics = [...packages].map(publicSources)
  const roots = [...files, ...publics.flatMap((sources) => sources ?? [])]
  return compiler.open(project, roots, [], { owns, exported, ...functions, standIns: options.fuzzes }, (program) => {
    const { checker } = program.reading
    const entries = slashed.map((module): Entry => {
      const symbol = checker.getSymbolOfSourceFile(module)
      return { module, specifier: module, exports: symbol ? exportsOf(checker, symbol, { module }) : [] }
    })
    for (const entry of entries)
      for (const [key, reference] of byDeclaration(entry.exports)) exported.set(key, reference)
    return readEntries(
      entries,
      project,
      program,
      options,
      options.fuzzes ? surroundingsOf(program, compiler, publics) : ALONE,
      functions,
    )
  })
}

function reflectPackage(compiler: Compiler, name: string, options: ReflectOptions): ModuleNode[] {
  const project = compiler.projects.of(undefined)
  const importer = join(options.cwd, '__arbitype-package.ts')
  const exported = new Map<string, Reference>()
  const functions: Functions = { producers: new Map(), operations: new Map() }
  // Installed under an alias, a package may declare itself by its own name. An old one may leave its types out of `exports`.
  const folder = packageFolder(name, options.cwd) ?? ''
  const { name: ownName = name, types, typings } = manifestIn(folder) as Record<string, string | undefined>
  const isWhole = /^(@[^/]+\/)?[^/]+$/.test(name)
  const declarations = [join(folder, types ?? typings ?? 'index.d.ts')].filter((file) => isWhole && existsSync(file))
  const specifiers = [name, ...declarations.flatMap((file) => [file.replace(/\.d\.([cm]?)ts$/, '.$1js'), ownName])]
  const overlay = [
    [importer, specifiers.map((each, index) => `import * as m${index} from ${JSON.stringify(each)}`).join('\n')],
  ] as const
  return compiler.open(
    project,
    [importer, ...declarations],
    overlay,
    { owns: (path) => !isPlatformPath(path), exported, ...functions },
    (program) => {
      const { checker, scope } = program.reading
      const symbol =
        checker
          .getSymbolAtLocation([...scope.program.getSourceFile(importer)!.imports])
          .find((found) => found && /\.[cm]?tsx?$/.test(found.declarations[0]?.path ?? '')) ??
        checker.getSymbolAtLocation(scope.program.getSourceFile(importer)!.imports[0])
      if (!symbol) {
        const typesPackage = `@types/${name.replace(/^@(.*?)\//, '$1__').split('/')[0]}`
        throw new UsageError(
          `${name} has no type declarations. Check the subpath, or install them: npm install --save-dev ${typesPackage}`,
        )
      }
      const exports = exportsOf(checker, symbol, { module: name, from: options.cwd })
      for (const [key, reference] of byDeclaration(exports)) exported.set(key, reference)
      const file = symbol.name.startsWith('"/') || /^"\w:/.test(symbol.name) ? fileOf(symbol) : undefined
      return readEntries(
        [{ module: name, specifier: file?.replace(/\.d\.([cm]?)ts$/, '.$1js') ?? ownName, exports }],
        project,
        program,
        options,
        ALONE,
        functions,
      )
    },
  )
}

/** The targets and types of some files and packages, as plain data. No code of theirs runs. */
export function reflectModules({ files, packages }: Inputs, options: ReflectOptions): ModuleNode[] {
  const compiler = new Compiler(options.cwd, options.warn, options.read)
  try {
    const groups = new Map<Project, string[]>()
    for (const file of files) {
      const project = compiler.projects.of(file)
      groups.set(project, [...(groups.get(project) ?? []), file])
    }
    const modules = [...groups].flatMap(([project, members]) => reflectFiles(compiler, project, members, options))
    modules.sort((a, b) => (a.module < b.module ? -1 : 1))
    return [
      ...withGuessedPairs(modules),
      ...packages.flatMap((name) => withGuessedPairs(reflectPackage(compiler, name, options))),
    ]
  } finally {
    compiler.close()
  }
}
