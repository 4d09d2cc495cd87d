import { createRequire } from 'node:module'
import { isAbsolute, join } from 'node:path'
import type { Compilation } from './compiled.js'
import { type Environment, environmentOf } from '../../files/env-files.js'
import { packageOf } from '../../files/packages.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import type { DomLibrary } from '../worker/page.js'
import type { Work } from '../worker/protocol.js'
import { messageOf } from '../../generate/shapes/errors.js'
import type { FileProbes } from '../../search/guidance/probes.js'
import { differingProbes } from '../changes/differing.js'
import type { Hunks } from '../changes/hunks.js'
import type { Compared } from './selection.js'
import type { Settings } from './options.js'

const DOM_LIBRARIES = ['happy-dom', 'jsdom'] as const
const REACT = ['react', 'react-dom', 'react-dom/client', 'react-dom/server']
const BROWSER_NAMES =
  'window|document|navigator|location|(?:local|session)Storage|matchMedia|requestAnimationFrame|DOMParser|HTML\\w*Element'
const DOM_TYPES = /^(HTML|SVG|DOM|React)|^(Element|Node|ParentNode|Text|Document\w*|Window|Location|Storage|\w*Event)$/

export const homeOf = ({ module }: ModuleNode, cwd: string): string => (isAbsolute(module) && packageOf(module)) || cwd

function fileOf(name: string, home: string): string | undefined {
  try {
    return createRequire(join(home, 'index.js')).resolve(name)
  } catch {
    return undefined
  }
}

export const domOf = (home: string): DomLibrary | undefined =>
  DOM_LIBRARIES.map((name) => ({ name, file: fileOf(name, home)! })).find(({ file }) => file !== undefined)

/** Whether code names one of the browser's globals, and does not declare that name itself. */
function namesBrowser(code: string): boolean {
  const used = new Set(
    Array.from(code.matchAll(new RegExp(`(?<![\\w$.]|typeof )(${BROWSER_NAMES})(?=[.([)])`, 'g')), ([, name]) => name),
  )
  return [...used].some(
    (name) => !new RegExp(`(const|let|var) ${name}\\b|[(,] ?${name}[,)][^;]*?(=>|\\) \\{)`).test(code),
  )
}

/** Makes what a worker needs to run the targets of a module. */
export class WorkBuilder {
  /** Where versions are compared: the probes on lines that differ, and the files of the new side. */
  readonly differing = new Set<number>()
  readonly newFiles = new Set<FileProbes>()
  /** The modules that do not compile, though their old versions do. */
  readonly broken = new Set<Compared>()
  /** By module, the files of both versions. */
  readonly bundled = new Map<Compared, readonly string[]>()
  private readonly environments = new Map<string, Environment>()

  constructor(
    private readonly settings: Settings,
    private readonly compilation: Compilation,
    private readonly hunks?: Hunks,
  ) {}

  environmentOf(module: ModuleNode): Environment {
    const home = homeOf(module, this.settings.cwd)
    if (!this.environments.has(home)) this.environments.set(home, environmentOf(this.settings, home))
    return this.environments.get(home)!
  }

  /** `needsDom` is for a module that turned out to need a browser, though its own code does not show that. */
  async workFor(compared: Compared, needsDom: boolean): Promise<Work> {
    const { earlier, ...module } = compared
    const work = await this.workOf(module, this.settings.cwd, needsDom).catch(async (error: unknown) => {
      if (earlier && (await this.workOf(earlier.module, earlier.cwd, needsDom).catch(() => undefined)))
        this.broken.add(compared)
      throw error
    })
    if (!earlier) return work
    const old = await this.workOf(earlier.module, earlier.cwd, work.dom !== undefined).catch((error: unknown) => {
      throw new Error(`${messageOf(error)}, in the version that it is compared with`, { cause: error })
    })
    const [ours, theirs] = [work.instrumented.probes, old.instrumented.probes]
    const differing = differingProbes([ours, theirs])
    for (const id of differing) this.differing.add(id)
    for (const file of ours) this.newFiles.add(file)
    this.bundled.set(compared, [...work.plain.files, ...old.plain.files])
    const { sites = [], wanted = [] } = this.hunks?.sites.within([ours, theirs]) ?? {}
    // One tracer serves both versions, and both get today's variables.
    const probes = [...new Set([...ours, ...theirs])]
    const { variables, dom } = work
    return {
      ...work,
      instrumented: { ...work.instrumented, probes },
      earlier: {
        differing: [...new Set([...differing, ...wanted])],
        sites,
        mayGoOn: this.settings.runs === undefined,
        pinned: earlier.pinned,
        work: { ...old, variables, dom, instrumented: { ...old.instrumented, probes } },
      },
    }
  }

  private async workOf(module: ModuleNode, cwd: string, needsDom: boolean): Promise<Work> {
    const { config, setup = [] } = this.settings
    const home = homeOf(module, cwd)
    const { plain, instrumented, targets } = await this.compilation.of(module, cwd, home)
    const globals = Object.values(module.nodes).flatMap((node) => (node.kind === 'global' ? node.name : []))
    const usesReact =
      module.targets.some(({ rendered }) => rendered) || globals.some((name) => name.startsWith('React'))
    const react = Object.fromEntries(usesReact ? REACT.map((name) => [name, fileOf(name, home)]) : [])
    const dom = domOf(home)
    const isBrowsers = (): boolean =>
      needsDom || react.react !== undefined || globals.some((name) => DOM_TYPES.test(name)) || namesBrowser(plain.code)
    const { added: variables, known } = this.environmentOf(module)
    return {
      module: { ...module, rewrites: {}, targets },
      ignore: this.settings.ignore ?? [],
      declared: module.declared,
      dom: dom && isBrowsers() ? dom : undefined,
      instrumented,
      plain,
      hasHooks: /\buse[A-Z]/.test(plain.code),
      config,
      cwd,
      setup,
      variables,
      known,
      react,
    }
  }
}
