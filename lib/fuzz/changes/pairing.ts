import { basename, isAbsolute, resolve } from 'node:path'
import { decodeFile } from '../../files/decode.js'
import { entryOf } from '../../generate/descriptors/codec.js'
import { groupBy, grouped } from '../../generate/shapes/maps.js'
import type { ModuleNode, ReceiverNode, TargetNode } from '../../reflect/graph/module-graph.js'
import type { Compared } from '../coordinator/task.js'
import type { Sides } from './bases.js'

interface Placed {
  readonly module: ModuleNode
  readonly target: TargetNode
}

const placed = (modules: readonly ModuleNode[]): Placed[] =>
  modules.flatMap((module) => module.targets.map((target) => ({ module, target })))

/** A default export goes by whatever name it is imported under. */
const isDefault = ({ reference }: TargetNode): boolean => reference.path[0] === 'default'
const roleOf = (target: TargetNode): string =>
  isDefault(target) ? target.name.replace(/^[^.]*/, 'default') : target.name

export function linesOf(file: string): string[] {
  const lines = isAbsolute(file) ? decodeFile(file).split('\n') : []
  return lines.map((line) => line.trim())
}

function likeness(old: Placed, now: Placed): number {
  const lines = new Set(linesOf(old.module.module).filter(({ length }) => length > 3))
  const shared = linesOf(now.module.module).filter((line) => lines.has(line)).length / (lines.size + 1)
  return (
    Number(old.target.signature === now.target.signature) +
    Number(basename(old.module.module) === basename(now.module.module)) +
    shared
  )
}

/** Finds where each old target is today: in its place, where its module now gets it from, or in another file. */
function matched(
  olds: readonly Placed[],
  modules: readonly ModuleNode[],
  today: Sides['today'],
): Map<Placed, Placed | undefined> {
  const all = placed(modules)
  const byModule = groupBy(all, ({ module }) => module.module)
  const named = (module: string, name: string): Placed | undefined =>
    byModule.get(module)?.find(({ target }) => target.name === name)
  const inPlace = ({ module, target }: Placed): Placed | undefined => {
    const place = today(module.module)
    const [root] = target.name.split('.')
    const passedOn = modules.find((each) => each.module === place)?.passedOn ?? {}
    const [home, name] = entryOf(passedOn, root) ?? []
    return (
      named(place, target.name) ??
      byModule.get(place)?.find((each) => roleOf(each.target) === roleOf(target)) ??
      (typeof home === 'string' ? named(home, name + target.name.slice(root.length)) : undefined)
    )
  }
  const pairs = new Map(olds.map((old) => [old, inPlace(old)]))
  const taken = new Set(pairs.values())
  for (const old of olds.filter((each) => !pairs.get(each))) {
    const namesakes = all.filter(({ target }) => target.name === old.target.name)
    const free = namesakes.filter((each) => !taken.has(each))
    // Two copies of a function may have been made one.
    const merged = namesakes.filter(({ target }) => target.signature === old.target.signature && !isDefault(target))
    const [best] = (free.length > 0 ? free : merged).toSorted((a, b) => likeness(old, b) - likeness(old, a))
    taken.add(best)
    pairs.set(old, best)
  }
  return pairs
}

const receiversOf = ({ callable }: TargetNode): readonly ReceiverNode[] =>
  callable.form === 'member' ? callable.receivers : []

/** A method that only one version has can't be part of a sequence for both. */
function withSharedSteps(target: TargetNode, other: TargetNode): TargetNode {
  const shared = new Set(receiversOf(other).flatMap(({ steps }) => steps.map(({ member }) => member)))
  const receivers = receiversOf(target).map((each) => ({
    ...each,
    steps: each.steps.filter(({ member }) => shared.has(member)),
  }))
  return {
    ...target,
    laws: undefined,
    callable: target.callable.form === 'member' ? { ...target.callable, receivers } : target.callable,
  }
}

/** Stored inputs name a class, so both versions must call it the same. */
function renamed(module: ModuleNode, pairs: readonly (readonly [Placed, Placed])[]): ModuleNode {
  const names = new Map(
    pairs.map((pair) => pair.map(({ target }) => target.reference.printed.split('.')[0]) as [string, string]),
  )
  if ([...names].every(([old, now]) => old === now)) return module
  const rename = (key: string, value: unknown): unknown =>
    key === 'printed' && typeof value === 'string' ? value.replace(/^[^.]*/, (root) => names.get(root) ?? root) : value
  return { ...module, nodes: JSON.parse(JSON.stringify(module.nodes), rename) as ModuleNode['nodes'] }
}

/** Today's modules, each with the old one that its targets came from, and then the targets that are gone. */
export function paired(
  old: readonly ModuleNode[],
  now: readonly ModuleNode[],
  { today, isAsked, isReached = () => true, oldCwd }: Sides,
): Compared[] {
  const isUntouched = ({ home: was, position }: TargetNode, is: TargetNode | undefined): boolean =>
    was !== undefined &&
    is?.home !== undefined &&
    !isReached(is.home) &&
    today(was) === resolve(is.home) &&
    position.line === is.position.line
  const all = [...matched(placed(old), now, today)].filter(
    ([was, is]) =>
      !isUntouched(was.target, is?.target) && (isAsked(today(was.module.module)) || (is && isAsked(is.module.module))),
  )
  const kept = [
    ...new Map(all.toReversed().flatMap(([was, is]) => (is ? [[is, [was, is] as const] as const] : []))).values(),
  ].toReversed()
  const byModules = grouped(kept, ([was, is]) => `${is.module.module} ${was.module.module}`)
  const compared = byModules.map((pairs): Compared => {
    const [[was, is]] = pairs
    const oldTargets = pairs.map(([a, b]) => withSharedSteps(a.target, b.target))
    const targets = pairs.map(([a, b]) => withSharedSteps(b.target, a.target))
    const module = { ...renamed(was.module, pairs), targets: oldTargets }
    return { ...is.module, targets, earlier: { module, cwd: oldCwd } }
  })
  const gone = all.filter(([was, is]) => !is && !was.target.name.endsWith('.constructor')).map(([was]) => was)
  const lost = [...groupBy(gone, ({ module }) => module.module)].map(([path, members]): Compared => ({
    ...members[0].module,
    module: today(path),
    isGone: true,
    targets: members.map(({ target }) => ({ ...target, position: { ...target.position, file: today(path) } })),
  }))
  return [...compared, ...lost]
}
