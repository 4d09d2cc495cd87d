import Module from 'node:module'

/** What all code in a process shares: the members of the global objects, the variables, and the working folder. */
interface Snapshot {
  readonly members: Map<object, Map<PropertyKey, PropertyDescriptor>>
  folder: string
}

/** One member as some code left it. Without a descriptor, it was deleted. */
type Change = readonly [holder: object, key: PropertyKey, descriptor: PropertyDescriptor | undefined]

// Held here, because they are among what may be replaced.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys } = Reflect
const { chdir, cwd } = process

const SHARED =
  `Object Function Array String Number Boolean BigInt Symbol Date RegExp Error Promise Map Set WeakMap WeakSet Math JSON
  Reflect Intl URL Buffer console process performance`.split(/\s+/)
/** Node keeps its own state in these members of `process`. */
const NODES_OWN = new Set<PropertyKey>(['_events', '_eventsCount', '_handleQueue', '_pendingMessage', 'title', 'ppid'])

let holders: object[] = []
let baseline: Snapshot
let current: Globals | undefined

function takeSnapshot(): Snapshot {
  const membersOf = (holder: object): Map<PropertyKey, PropertyDescriptor> =>
    new Map(ownKeys(holder).map((key) => [key, getOwnPropertyDescriptor(holder, key)!]))
  return { members: new Map(holders.map((holder) => [holder, membersOf(holder)])), folder: cwd() }
}

function changesBetween(before: Snapshot, after: Snapshot): Change[] {
  const changes: Change[] = []
  for (const [holder, now] of after.members) {
    const then = before.members.get(holder)!
    for (const [key, member] of now) {
      const old = then.get(key)
      if (!old || !Object.is(old.value, member.value) || old.get !== member.get) changes.push([holder, key, member])
    }
    for (const key of then.keys()) if (!now.has(key)) changes.push([holder, key, undefined])
  }
  return changes.filter(([holder, key]) => holder !== process || !NODES_OWN.has(key))
}

function apply(changes: readonly Change[], folder: string): void {
  for (const [holder, key, descriptor] of changes) {
    if (descriptor) defineProperty(holder, key, descriptor)
    else deleteProperty(holder, key)
  }
  if (cwd() !== folder) chdir(folder)
}

/** Runs code whose changes to the globals are for every target. */
export function forAllTargets<T>(run: () => T): T {
  const before = takeSnapshot()
  try {
    return run()
  } finally {
    for (const [holder, key, descriptor] of changesBetween(before, takeSnapshot())) {
      if (descriptor) baseline.members.get(holder)!.set(key, descriptor)
      else baseline.members.get(holder)!.delete(key)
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
  takeSnapshot()
  baseline = takeSnapshot()
  keepChangesOfDependencies()
}

/** The changes that one instance of a module has made to the process. They hold only while it is the one that runs. */
export class Globals {
  private changes: readonly Change[] = []
  private folder = baseline.folder

  enter(): void {
    if (current === this) return
    const now = takeSnapshot()
    if (current) Object.assign(current, { changes: changesBetween(baseline, now), folder: now.folder })
    apply([...changesBetween(now, baseline), ...this.changes], this.folder)
    // oxlint-disable-next-line typescript/no-this-alias -- one of them is in force at a time
    current = this
  }
}
