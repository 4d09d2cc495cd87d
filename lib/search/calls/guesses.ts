/** A guess speaks once it has held this often, and this many times for each breach. */
const ENOUGH = { held: 12, perBreach: 2 }

/** How the guessed laws of one target have fared. One that mostly fails was not meant. */
export class Guesses {
  private readonly tallies = new Map<string, { held: number; broken: number }>()
  private readonly trusted = new Set<string>()

  /** `known` are the laws that saved failures broke, which need no new evidence. */
  constructor(private readonly known: readonly string[] = []) {}

  count(law: string, outcome: 'held' | 'broken'): void {
    const tally = this.tallies.get(law) ?? { held: 0, broken: 0 }
    this.tallies.set(law, tally)
    tally[outcome]++
    if (tally.held >= ENOUGH.held && tally.held >= tally.broken * ENOUGH.perBreach) this.trusted.add(law)
  }

  /** `evidence` is the law that must have held, and `breached` the one that a finding names. */
  speaks(evidence: string, breached: string): boolean {
    return this.trusted.has(evidence) || this.known.includes(breached)
  }
}
