import type { PreparedModule, Reply } from '../protocol.js'
import { Executable } from './evaluate-bundle.js'
import { loadPrepared } from './load-module.js'

/** Loads a module, and asks each kind of target what it finds there. */
export async function discoverTargets(prepared: PreparedModule): Promise<Reply> {
  const { module, plain } = prepared
  const { kinds, valueOf } = await loadPrepared(new Executable(plain, module.module), prepared, {})
  const exports = valueOf({ module: module.module, path: [], printed: '' })
  const targets = kinds.flatMap(({ name: kind, discover }) =>
    discover?.isWorthLoading(module) ? discover.targets(exports).map(({ name, line }) => ({ kind, name, line })) : [],
  )
  return { is: 'discovered', targets }
}
