import { shownPath } from '../../files/sources.js'
import { messageOf } from '../../generate/shapes/errors.js'
import type { ModuleNode, TargetNode } from '../../reflect/graph/module-graph.js'
import { KINDS } from '../../targets/index.js'
import type { Discovered } from '../worker/protocol.js'
import { ModulePreparer } from './prepare-module.js'
import type { Compared } from './task.js'
import { Workers } from './workers.js'

/** Has a worker load each module in which a kind of target may find more than the types show, and adds what it finds. */
export async function withDiscovered(
  modules: readonly Compared[],
  preparer: ModulePreparer,
  workers: Workers,
  warn: (message: string) => void,
): Promise<Compared[]> {
  const discover = async (module: Compared): Promise<Compared> => {
    const prepared = await preparer.prepare(module, {})
    const worker = workers.at(0, prepared.dom?.file)
    const reply = await worker.ask({ discover: prepared }, () => undefined)
    if (reply.is === 'death') await workers.discard(worker)
    if (reply.is !== 'discovered') throw new Error('error' in reply ? reply.error : 'it did not finish loading')
    const extended = (each: ModuleNode): ModuleNode => ({
      ...each,
      targets: [...each.targets, ...reply.targets.map((found) => nodeOf(found, each))],
    })
    return {
      ...extended(module),
      earlier: module.earlier && { ...module.earlier, module: extended(module.earlier.module) },
    }
  }
  const all = [...modules]
  for (const [index, module] of modules.entries()) {
    if (module.isGone || !KINDS.some((kind) => kind.discover?.isWorthLoading(module))) continue
    try {
      all[index] = await discover(module)
    } catch (error) {
      warn(`${shownPath(module.module, process.cwd())} may have more targets than its types show: ${messageOf(error)}`)
    }
  }
  return all
}

const nodeOf = ({ kind, name, line = 1 }: Discovered, { module }: ModuleNode): TargetNode => ({
  kind,
  name,
  reference: { module, path: [], printed: name },
  position: { file: module, line, column: 1 },
  signature: '',
  callable: { form: 'call', signatures: [] },
  isPublic: true,
  throws: [],
})
