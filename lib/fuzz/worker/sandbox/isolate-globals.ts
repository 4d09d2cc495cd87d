import Module from 'node:module'
import {
  applyChanges,
  changesBetween,
  type MemberChange,
  type Members,
  snapshotOf,
} from '../../../checks/evidence/members.js'

// Held here, because they are among what may be replaced.
const { chdir, cwd } = process

const SHARED =
  `Object Function Array String Number Boolean BigInt Symbol Date RegExp Error Promise Map Set WeakMap WeakSet Math JSON
  Reflect Intl URL Buffer console process performance`.split(/\s+/)
/** Node keeps its own state in these members of `process`. */
const NODES_OWN = new Set<PropertyKey>(['_events', '_eventsCount', '_handleQueue', '_pendingMessage', 'title', 'ppid'])

let holders: object[] = []
let baseline: Members
let home: string
let current: Globals | undefined

const changesSince = (before: Members, after = snapshotOf(holders)): MemberChange[] =>
  changesBetween(before, after).filter(([holder, key]) => holder !== process || !NODES_OWN.has(key))

/** Runs code whose changes to the globals are for every target. */
export function forAllTargets<T>(run: () => T): T {
  const before = snapshotOf(holders)
  try {
    return run()
  } finally {
    for (const [holder, key, descriptor] of changesSince(before)) {
      if (descriptor) baseline.get(holder)!.set(key, descriptor)
      else baseline.get(holder)!.delete(key)
    }
  }
}

/** Node runs a dependency once, so a polyfill's changes must stay for the next module that imports it. */
function keepChangesOfDependencies(): void {
  const prototype = Module.prototype as unknown as { load: (file: string) => unknown }
  const { load } = prototype
  let isLoading = false
  prototype.load = function (file) {
    if (isLoading) return load.call(this, file)
    isLoading = true
    try {
      return forAllTargets(() => load.call(this, file))
    } finally {
      isLoading = false
    }
  }
}

/** Takes the process as it is now for the state that each target starts from. `variables` is the real `process.env`. */
export function rememberGlobals(variables: object): void {
  const objects = SHARED.map((name) => Reflect.get(globalThis, name) as { prototype?: object })
  holders = [globalThis, variables, ...objects, ...objects.flatMap(({ prototype }) => prototype ?? [])]
  // Node defines some members on first use, which must not pass for a target's change.
  snapshotOf(holders)
  baseline = snapshotOf(holders)
  home = cwd()
  keepChangesOfDependencies()
}

/** The changes that one instance of a module has made to the process. They hold only while it is the one that runs. */
export class Globals {
  private changes: readonly MemberChange[] = []
  private folder = home

  enter(): void {
    if (current === this) return
    const now = snapshotOf(holders)
    if (current) Object.assign(current, { changes: changesSince(baseline, now), folder: cwd() })
    applyChanges([...changesSince(now, baseline), ...this.changes])
    if (cwd() !== this.folder) chdir(this.folder)
    // oxlint-disable-next-line typescript/no-this-alias -- one of them is in force at a time
    current = this
  }
}
