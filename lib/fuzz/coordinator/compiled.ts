import { isAbsolute } from 'node:path'
import { CacheEntry } from '../../files/cache.js'
import { type ModuleNode, isHidden, referencesOf, type TargetNode } from '../../reflect/graph/module-graph.js'
import type { FileProbes } from '../../search/guidance/probes.js'
import type { Bundle, BundleRequest } from '../compile/bundle.js'
import type { Patch, PreparedFiles } from '../compile/prepared.js'
import type { TestsAndReadme, UpTo } from '../seeds/tests-and-readme.js'
import type { PreparedModule } from '../worker/protocol.js'
import type { Settings } from './options.js'

/** A module as a worker runs it. Its targets have their examples and seeds. */
export interface Compiled {
  readonly plain: Bundle
  readonly instrumented: Bundle
  readonly targets: readonly TargetNode[]
}

/** Compiles the modules of one run. The bundler and the parser load when they are first needed. */
export class Compilation {
  private sources: PreparedFiles | undefined
  private tests: TestsAndReadme | undefined
  private kept: Compiled | undefined

  constructor(
    private readonly settings: Settings,
    private readonly modules: readonly ModuleNode[],
  ) {}

  get probes(): readonly FileProbes[] {
    return this.kept?.instrumented.probes ?? this.sources?.probes ?? []
  }

  /** Probes are numbered across a run, so only a package that is all of a run can be kept for the next. */
  async of(module: ModuleNode, cwd: string, home: string, setup: readonly string[]): Promise<Compiled> {
    const { config } = this.settings
    const isAlone =
      this.modules.length === 1 && !isAbsolute(module.module) && config === undefined && setup.length === 0
    const entry = isAlone
      ? new CacheEntry<Compiled>(['bundle', module.module, module.targets, referencesOf(module)], cwd)
      : undefined
    this.kept ??= entry?.read()
    if (this.kept) return this.kept
    const compiled = await this.compile(module, cwd, home, setup)
    entry?.write(compiled, compiled.plain.files)
    return compiled
  }

  /** The plain code of a module that was compiled before, with some patches. */
  async patched({ module, cwd, setup }: PreparedModule, patches: readonly Patch[]): Promise<Bundle> {
    const { bundle } = await import('../compile/bundle.js')
    return bundle(this.requestFor(module, cwd, setup), this.sources!.with(patches), 'plain')
  }

  private requestFor(module: ModuleNode, cwd: string, setup: readonly string[]): BundleRequest {
    const { config } = this.settings
    const others = [...setup, ...(config === undefined ? [] : [config])].map((file) => ({ module: file }))
    return {
      modules: [{ module: module.module }, ...referencesOf(module), ...others],
      aliases: module.aliases,
      cwd,
      lender: this.settings.cwd,
    }
  }

  private async compile(module: ModuleNode, cwd: string, home: string, setup: readonly string[]): Promise<Compiled> {
    const [{ bundle }, { PreparedFiles }, { blocksOf, examplesIn }, { TestsAndReadme }] = await Promise.all([
      import('../compile/bundle.js'),
      import('../compile/prepared.js'),
      import('../compile/examples.js'),
      import('../seeds/tests-and-readme.js'),
    ])
    this.sources ??= new PreparedFiles(
      Object.assign({}, ...new Set(this.modules.map(({ rewrites }) => rewrites))) as ModuleNode['rewrites'],
      this.modules.flatMap(referencesOf).filter(isHidden),
    )
    const [sources, tests] = [this.sources, (this.tests ??= new TestsAndReadme())]
    const request = this.requestFor(module, cwd, setup)
    const [plain, instrumented = plain] = await Promise.all([
      bundle(request, sources, 'plain'),
      bundle(request, sources, 'instrumented').catch(() => undefined),
    ])
    const targets = module.targets.map(({ documented = [], ...target }): TargetNode => {
      const blocks = documented.flatMap(blocksOf)
      const notes: string[] = []
      const upTo: UpTo = (all, limit, what) => {
        if (all.length > limit) notes.push(`Only ${limit} of the ${all.length} ${what} were used.`)
        return all.slice(0, limit)
      }
      const programs = blocks.map(({ parsed }) => parsed.program)
      const seeds = tests.seedsOf(target, programs, isAbsolute(target.reference.module) ? home : undefined, upTo)
      const examples = examplesIn(blocks, upTo)
      return { ...target, examples, seeds, notes }
    })
    return { plain, instrumented, targets }
  }
}
