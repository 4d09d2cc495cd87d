// GitHub knows an alert by its `primaryLocationLineHash`. Its upload action warns of one that differs from its own, so
// this is the same hash: a polynomial over the next characters from the start of the line, without spaces and tabs.

const CHARACTERS = 100
const BASE = 37n
const BITS = 64
const END_OF_FILE = '\uFFFF'

function hashOf(text: string): string {
  let hash = 0n
  for (const unit of text.padEnd(CHARACTERS, '\0').split(''))
    hash = BigInt.asUintN(BITS, hash * BASE + BigInt(unit.charCodeAt(0)))
  return hash.toString(16)
}

/** The hash of a line, and which of the lines with that hash it is. Lines count from one. */
export function lineHashOf(lines: readonly string[], line: number): string {
  const bare = lines.map((text) => text.replace(/[ \t]/g, ''))
  const whole = bare.join('\n') + END_OF_FILE
  const blocks: string[] = []
  let start = 0
  for (const text of bare.slice(0, line)) {
    blocks.push(whole.slice(start, start + CHARACTERS))
    start += text.length + 1
  }
  const own = blocks.at(-1) ?? END_OF_FILE
  return `${hashOf(own)}:${blocks.filter((block) => block === own).length}`
}
