import { forAll } from 'arbitype/test'
import * as fc from 'fast-check'
import { type Problem, problems } from './shrinking-problems.js'

const RUNS = 5000
/** fast-check has no budget, and lowers two close numbers a step at a time. */
const MAX_SHRINK_CALLS = 20_000
const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1)

type Holds = (...args: unknown[]) => boolean
type Search = (problem: Problem, holds: Holds, seed: number) => unknown[] | undefined

export const searches = {
  arbitype: ({ descriptors }, holds, seed) => {
    try {
      forAll(descriptors, holds, { seed, runs: RUNS, save: false })
      return undefined
    } catch (error) {
      return (error as { args: unknown[] }).args
    }
  },
  'fast-check': ({ arbitraries }, holds, seed) =>
    fc.check(
      fc.property(fc.tuple(...arbitraries), (args) => holds(...args)),
      { seed, numRuns: RUNS },
    ).counterexample?.[0],
} satisfies Record<string, Search>

/** On how many seeds a search ends at a smallest example, and its mean calls after the first failure. */
export function score(problem: Problem, search: Search): { smallest: number; calls: number; misses: unknown[] } {
  let calls = 0
  const results = SEEDS.map((seed) => {
    let hasFailed = false
    const limit = calls + MAX_SHRINK_CALLS
    const holds: Holds = (...args) => {
      if (hasFailed && ++calls > limit) return true
      return (problem.holds as Holds)(...args) || !(hasFailed = true)
    }
    return search(problem, holds, seed)
  })
  const misses = results.filter((args) => !args || !(problem.isSmallest as Holds)(...args))
  return {
    smallest: SEEDS.length - misses.length,
    calls: Math.round(calls / (results.filter(Boolean).length || 1)),
    misses,
  }
}

export function shrinking(): void {
  const rowOf = (problem: Problem): object =>
    Object.fromEntries(
      Object.entries(searches).flatMap(([name, search]) => {
        const { smallest, calls } = score(problem, search)
        return [
          [`${name}, of 20`, smallest],
          [`${name} calls`, calls],
        ]
      }),
    )
  console.table(Object.fromEntries(Object.entries(problems).map(([name, problem]) => [name, rowOf(problem)])))
}
