import { AsyncLocalStorage } from 'node:async_hooks'
import { printValue } from '../generate/shapes/print.js'

const current = new AsyncLocalStorage<Set<string>>()

/**
 * Marks the current input of a property. The option `cover` then asks for a least share of inputs with the label.
 *
 * @example
 * forAll((list: number[]) => { if (list.length === 0) label('empty') }, { cover: { empty: 0.02 } })
 */
export function label(name: string): void {
  current.getStore()?.add(name)
}

/** Counts the labels of the inputs that passed. */
export class Coverage {
  private readonly counts = new Map<string, number>()
  private latest = new Set<string>()
  private readonly wanted: readonly (readonly [string, number])[]

  constructor(cover: Readonly<Record<string, number>> = {}) {
    this.wanted = Object.entries(cover)
    const [name, share] = this.wanted.find(([, each]) => !(each >= 0 && each <= 1)) ?? []
    if (name !== undefined)
      throw new RangeError(`cover.${name} must be a share from 0 to 1, such as 0.2, and is ${printValue(share)}.`)
  }

  /** Keeping track of asynchronous calls slows every promise, so it is done only if some share is asked for. */
  during<T>(run: () => T): T {
    return this.wanted.length > 0 ? current.run((this.latest = new Set()), run) : run()
  }

  countLatest(): void {
    for (const name of this.latest) this.counts.set(name, (this.counts.get(name) ?? 0) + 1)
  }

  /** What falls short, in words. */
  shortfall(inputs: number): string | undefined {
    const percent = (share: number): string => `${Number((share * 100).toFixed(1))}%`
    const lines = this.wanted.flatMap(([name, least]) => {
      const share = (this.counts.get(name) ?? 0) / inputs
      const line = `Only ${percent(share)} of ${inputs} inputs had the label ${name}, and cover asks for ${percent(least)}.`
      return share < least ? line : []
    })
    const advice = 'Narrow the types, or add a registry entry that gives such inputs.'
    return lines.length > 0 ? [...lines, advice].join('\n') : undefined
  }
}
