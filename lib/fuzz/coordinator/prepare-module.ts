import { isAbsolute } from 'node:path'
import { type Environment, environmentOf } from '../../files/env-files.js'
import { installedFile, packageOf } from '../../files/packages.js'
import { testSetupIn } from '../../files/test-setup.js'
import { messageOf } from '../../generate/shapes/errors.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import { KINDS } from '../../targets/index.js'
import { TEST_RUNNER } from '../compile/test-runner.js'
import type { DomLibrary } from '../worker/environment/dom.js'
import type { PreparedModule } from '../worker/protocol.js'
import type { Compilation } from './compiled.js'
import type { Settings } from './options.js'
import type { Comparison } from './selection.js'
import type { Compared } from './task.js'

const DOM_LIBRARIES = ['happy-dom', 'jsdom'] as const
const BROWSER_NAMES =
  'window|document|navigator|location|(?:local|session)Storage|matchMedia|requestAnimationFrame|DOMParser|HTML\\w*Element'
const DOM_TYPES = /^(HTML|SVG|DOM)|^(Element|Node|ParentNode|Text|Document\w*|Window|Location|Storage|\w*Event)$/

export const homeOf = ({ module }: ModuleNode, cwd: string): string => (isAbsolute(module) && packageOf(module)) || cwd

export const domOf = (home: string): DomLibrary | undefined =>
  DOM_LIBRARIES.map((name) => ({ name, file: installedFile(name, home)! })).find(({ file }) => file !== undefined)

/** Whether code names one of the browser's globals, and does not declare that name itself. */
function namesBrowser(code: string): boolean {
  const used = new Set(
    Array.from(code.matchAll(new RegExp(`(?<![\\w$.]|typeof )(${BROWSER_NAMES})(?=[.([)])`, 'g')), ([, name]) => name),
  )
  return [...used].some(
    (name) => !new RegExp(`(const|let|var) ${name}\\b|[(,] ?${name}[,)][^;]*?(=>|\\) \\{)`).test(code),
  )
}

/** What a module gets because a target turned out to need it, though its own code does not show that. */
export interface Supplies {
  readonly dom?: boolean
  /** The set-up files of the project's tests. */
  readonly testSetup?: boolean
}

/** Makes what a worker needs to run the targets of a module. */
export class ModulePreparer {
  private readonly environments = new Map<string, Environment>()

  constructor(
    private readonly settings: Settings,
    private readonly compilation: Compilation,
    private readonly comparison?: Comparison,
  ) {}

  environmentOf(module: ModuleNode): Environment {
    const home = homeOf(module, this.settings.cwd)
    if (!this.environments.has(home)) this.environments.set(home, environmentOf(this.settings, home))
    return this.environments.get(home)!
  }

  async prepare(compared: Compared, supplies: Supplies): Promise<PreparedModule> {
    const { earlier, ...module } = compared
    const prepared = await this.prepareVersion(module, this.settings.cwd, supplies).catch(async (error: unknown) => {
      if (earlier && (await this.prepareVersion(earlier.module, earlier.cwd, supplies).catch(() => undefined)))
        this.comparison?.broken.add(compared)
      throw error
    })
    if (!earlier) return prepared
    const old = await this.prepareVersion(earlier.module, earlier.cwd, { dom: prepared.dom !== undefined }).catch(
      (error: unknown) => {
        throw new Error(`${messageOf(error)}, in the version that it is compared with`, { cause: error })
      },
    )
    const { differing = [], sites = [] } = this.comparison?.between(compared, prepared, old) ?? {}
    // One tracer serves both versions, and both get today's variables.
    const probes = [...new Set([...prepared.instrumented.probes, ...old.instrumented.probes])]
    const { variables, dom } = prepared
    return {
      ...prepared,
      instrumented: { ...prepared.instrumented, probes },
      earlier: {
        differing,
        sites,
        mayGoOn: this.settings.runs === undefined,
        pinned: earlier.pinned,
        prepared: { ...old, variables, dom, instrumented: { ...old.instrumented, probes } },
      },
    }
  }

  private async prepareVersion(module: ModuleNode, cwd: string, supplies: Supplies): Promise<PreparedModule> {
    const home = homeOf(module, cwd)
    const { config, setup = supplies.testSetup ? [TEST_RUNNER, ...testSetupIn(home)] : [] } = this.settings
    const { plain, instrumented, targets } = await this.compilation.of(module, cwd, home, setup)
    const globals = Object.values(module.nodes).flatMap((node) => (node.kind === 'global' ? node.name : []))
    const dom = domOf(home)
    const isBrowsers = (): boolean =>
      supplies.dom === true ||
      KINDS.some((kind) => kind.needsDom?.(module, (name) => installedFile(name, home) !== undefined)) ||
      globals.some((name) => DOM_TYPES.test(name)) ||
      namesBrowser(plain.code)
    const { added: variables, known } = this.environmentOf(module)
    return {
      module: { ...module, rewrites: {}, targets },
      ignore: this.settings.ignore ?? [],
      declared: module.declared,
      dom: dom && isBrowsers() ? dom : undefined,
      instrumented,
      plain,
      home,
      config,
      cwd,
      setup,
      variables,
      known,
    }
  }
}
