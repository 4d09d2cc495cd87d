import { choice } from '../generate/shapes/choice.js'
import { tryOr } from '../generate/shapes/errors.js'
import { stepsOf, type TargetNode } from '../reflect/graph/module-graph.js'
import type { Runtime } from '../reflect/graph/runtime.js'
import { printSequence } from './calls/print-calls.js'
import { exportOf } from './function.js'
import type { TargetKind } from './kind.js'

export const INSTALLERS = ['extend', 'use', 'install', 'plugin', 'addPlugin', 'registerPlugin']

/** Tries the usual ways to install a plugin: through the class or a function of its module, or by a call with the class. */
function installPlugins(node: TargetNode, type: unknown, { valueOf }: Runtime): void {
  const exportsOf = (module: string): object => Object(valueOf({ module, path: [], printed: '' })) as object
  const has = (member: string): boolean => member in Object((type as { prototype?: unknown }).prototype)
  for (const { plugin, member } of stepsOf(node)) {
    if (plugin === undefined || has(member)) continue
    const holders = [type, ...[plugin, node.reference.module, node.publicEntry ?? []].flat().map(exportsOf)]
    const installers = holders.flatMap((holder) =>
      INSTALLERS.map(
        (name) =>
          (given: unknown): unknown =>
            (holder as Record<string, (given: unknown) => unknown>)[name](given),
      ),
    )
    const tries = Object.values(exportsOf(plugin))
      .filter((each) => typeof each === 'function')
      .flatMap((each: (type: unknown) => unknown) => [
        ...installers.flatMap((install) => [() => install(each), () => install([each])]),
        () => each(type),
      ])
    for (const install of tries) if (!has(member)) tryOr(install)
  }
}

/** A method or an accessor. Its input is a sequence: an instance, some calls that give it a state, and then the target. */
export const methods: TargetKind = {
  name: 'method',
  claims: ({ form }) => form === 'member',
  inputs: ({ callable }, inputs) =>
    choice(callable.form === 'member' ? callable.receivers.map((each) => inputs.sequence(each, callable.member)) : []),
  callee: (node, runtime) => {
    const found = exportOf(node, runtime)
    installPlugins(node, found.callee, runtime)
    return found
  },
  print: ({ reference }, printed, course) => printSequence(reference.printed, printed, course),
}
