import type { Recipe } from '../../../generate/shapes/shape.js'
import { smallerRecipes } from '../../../generate/shrink/shrink.js'
import type { Progress } from '../../../search/progress.js'
import type { Job } from '../protocol.js'
import type { Runner } from '../execute/call-runner.js'

const MAX_NEIGHBOURS = 100
const FUEL = 200_000

/**
 * A shrink keeps to the edits that it suspects, which may be innocent. This tries the inputs next to its result, and
 * gives the sites of those that differ without these edits. An input with new suspects is put up for the search.
 */
export async function differingNeighbours(
  runner: Runner,
  smallest: Recipe,
  suspects: string,
  { timeout }: Job,
  { inputs }: Progress,
): Promise<(readonly number[])[]> {
  const { shape } = runner.checked
  const found = new Map<string, readonly number[]>()
  let tries = 0
  for (const recipe of smallerRecipes(shape, smallest)) {
    if (tries++ >= MAX_NEIGHBOURS) break
    const outcome = await runner.run(recipe, { name: 'shrink', time: timeout, fuel: FUEL }, () => true)
    if (outcome.is === 'runaway') break
    const { sites = [], suspects: others } = outcome.is === 'fault' ? outcome.fault : {}
    if (!others || others === suspects) continue
    found.set(others, sites)
    if (runner.changedCode!.isFirstFor(others)) inputs.pending.push(shape.save(recipe))
  }
  return [...found.values()]
}
