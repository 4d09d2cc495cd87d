import { dirname, join } from 'node:path'
import { createFileSystemLayer } from 'typescript/fs'
import { API, type Snapshot, type Symbol } from 'typescript/sync'
import type { Plan, Planning } from '../targets/callables.js'
import { withoutClosureTypes } from './closure-types.js'
import { TypeQueries } from '../generics/instantiations.js'
import { nodeTypesFor, type Project, Projects } from './project.js'
import { missingImportsIn } from './missing-imports.js'
import { Reader } from '../types/reader.js'
import { Scope, type ScopeRules, textOf } from './scope.js'
import { NodeTable } from '../types/node-table.js'
import { oldResolver } from './node10-resolution.js'
import { prefetch } from './prefetch.js'

type Overlay = readonly (readonly [file: string, text: string])[]

/** The compiler's own declarations change only with arbitype, and a file of ours is not on disk. */
const isLibrary = (file: string): boolean => /\/lib\.[\w.]+\.d\.ts$|\/__arbitype-[\w-]+\.ts$/.test(file)

/** The JavaScript under test that has Closure's types, as this compiler can read it. */
function translationsIn(scope: Scope, overlay: Overlay): Overlay {
  const given = new Map(overlay)
  const scripts = scope.program
    .getSourceFileNames()
    .filter((file) => /\.[cm]?jsx?$/.test(file) && scope.rules.owns(file))
  return scripts.flatMap((file) => {
    const text = given.get(file) ?? textOf(file)
    const translated = withoutClosureTypes(text)
    return translated === text ? [] : [[file, translated] as const]
  })
}

/** One program, open for reading. */
export interface OpenProgram extends Planning {
  readonly table: NodeTable
  readonly prefetch: (exports: readonly Symbol[]) => void
  /** Runs the type queries that were asked, and then the plan. */
  readonly carryOut: <T>(plan: Plan<T>) => T
}

/** The TypeScript compiler, which runs in a process of its own until it is closed. */
export class Compiler {
  readonly projects: Projects
  private readonly api: API
  private base: Snapshot | undefined

  constructor(
    private readonly cwd: string,
    warn: (message: string) => void,
    /** Gets each file that a program has read. */
    private readonly read?: Set<string>,
  ) {
    this.api = new API({ cwd })
    this.projects = new Projects(warn)
  }

  /** Opens a program of some files, with the texts of `given` in place of what is on disk, for as long as `use` runs. */
  open<T>(
    project: Project,
    roots: readonly string[],
    given: Overlay,
    rules: ScopeRules,
    use: (program: OpenProgram) => T,
  ): T {
    const table = new NodeTable()
    const opened: { dispose(): void }[] = []
    const moduleResolver = project.ignoresExports ? oldResolver(this.api, project.options, opened) : undefined
    const scopeOf = (texts: Overlay): Scope => {
      const rootFiles = [
        ...new Set([...roots, ...project.files, nodeTypesFor(dirname(roots[0])), ...texts.map(([file]) => file)]),
      ]
      const snapshot = (this.base ??= this.api.createSnapshot({})).update({
        fileSystem: createFileSystemLayer([...new Map(texts)]),
        createPrograms: [{ rootFiles, compilerOptions: project.options, options: { moduleResolver } }],
      })
      opened.push(snapshot)
      return new Scope(snapshot.operation.createdPrograms[0], rules)
    }
    try {
      const asWritten = scopeOf(given)
      const overlay = [...given, ...translationsIn(asWritten, given)]
      const scope = overlay.length > given.length ? scopeOf(overlay) : asWritten
      const files = this.read ? scope.program.getSourceFileNames().filter((file) => !isLibrary(file)) : []
      for (const file of [...files, ...missingImportsIn(files)]) this.read!.add(file)
      const reading = new Reader(scope, table).reading()
      const queries = new TypeQueries(scope, join(this.cwd, '__arbitype-probes.ts'))
      const carryOut = <Result>(plan: Plan<Result>): Result => {
        if (queries.isEmpty) return plan(reading)
        const answered = scopeOf([...overlay, ...queries.overlays()])
        queries.answer(answered)
        return plan(new Reader(answered, table).reading())
      }
      return use({
        reading,
        queries,
        table,
        carryOut,
        prefetch: (exports) => prefetch(this.api, scope.checker, exports),
      })
    } finally {
      for (const each of opened.toReversed()) each.dispose()
    }
  }

  close(): void {
    this.api.close()
  }
}
