import { isAbsolute, resolve } from 'node:path'
import { packageOf } from '../../files/packages.js'
import type { SignatureNode, WayIn } from '../../reflect/graph/graph.js'
import type { ModuleNode, TargetNode } from '../../reflect/graph/module-graph.js'
import { literalCallsOf } from './literal-callers.js'
import { ProjectSource } from './project-source.js'
import { WaysIn } from './ways-in.js'

function withWaysIn(target: TargetNode, ways: ReadonlyMap<number, WayIn>): TargetNode {
  const { callable } = target
  const marked = (signature: SignatureNode): SignatureNode => ({
    ...signature,
    params: signature.params.map((param, position) => ({ ...param, wayIn: ways.get(position) })),
  })
  if (callable.form !== 'member')
    return { ...target, callable: { ...callable, signatures: callable.signatures.map(marked) } }
  const receivers = callable.receivers.map(({ type, steps }) => ({
    type,
    steps: steps.map((step) =>
      step.member === callable.member ? { ...step, signature: marked(step.signature) } : step,
    ),
  }))
  return { ...target, callable: { ...callable, receivers } }
}

/** Notes on each target what the project's callers pass to it. Also gives the files that may hold callers. */
export function withCallers<Module extends ModuleNode>(
  modules: readonly Module[],
  cwd: string,
): { modules: Module[]; files: string[] } {
  const homes = modules.flatMap(({ module }) => (isAbsolute(module) && packageOf(module)) || [])
  const source = new ProjectSource([...new Set(homes)])
  const waysIn = new WaysIn(source, cwd)
  const noted = (target: TargetNode): TargetNode => {
    const { name, position, reference, isPublic, callable } = target
    const ways = waysIn.of(resolve(position.file), name)
    if (ways?.size) return withWaysIn(target, ways)
    const isPrivate = !isPublic && callable.form === 'call' && reference.path.join() === name
    return isPrivate ? { ...target, literalCalls: literalCallsOf(name, source) } : target
  }
  return {
    modules: modules.map((module) => ({ ...module, targets: module.targets.map(noted) })),
    files: [...source.texts.keys()],
  }
}
