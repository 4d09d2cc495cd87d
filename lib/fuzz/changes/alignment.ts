/** A stretch in which two lists differ: from an index up to another, on each side. */
export interface Gap {
  readonly old: readonly [from: number, to: number]
  readonly now: readonly [from: number, to: number]
}

/** With more pairs of items than this, all between the common start and the common end is one gap. */
const MAX_CELLS = 16_000_000

/** What lies outside a longest common subsequence of two lists. */
export function gapsBetween(old: readonly string[], now: readonly string[]): Gap[] {
  let [start, oldEnd, nowEnd] = [0, old.length, now.length]
  while (start < oldEnd && start < nowEnd && old[start] === now[start]) start++
  while (oldEnd > start && nowEnd > start && old[oldEnd - 1] === now[nowEnd - 1]) {
    oldEnd--
    nowEnd--
  }
  const [rows, columns] = [oldEnd - start + 1, nowEnd - start + 1]
  if (rows * columns > MAX_CELLS) return [{ old: [start, oldEnd], now: [start, nowEnd] }]
  const lengths = new Uint16Array(rows * columns)
  const cell = (i: number, j: number): number => (i - start) * columns + j - start
  for (let i = oldEnd - 1; i >= start; i--)
    for (let j = nowEnd - 1; j >= start; j--)
      lengths[cell(i, j)] =
        old[i] === now[j] ? lengths[cell(i + 1, j + 1)] + 1 : Math.max(lengths[cell(i + 1, j)], lengths[cell(i, j + 1)])
  const gaps: Gap[] = []
  const isMatch = (i: number, j: number): boolean => i < oldEnd && j < nowEnd && old[i] === now[j]
  for (let i = start, j = start; i < oldEnd || j < nowEnd; i++, j++) {
    const [oldFrom, nowFrom] = [i, j]
    while ((i < oldEnd || j < nowEnd) && !isMatch(i, j)) {
      const dropsOld = j === nowEnd || (i < oldEnd && lengths[cell(i + 1, j)] >= lengths[cell(i, j + 1)])
      if (dropsOld) i++
      else j++
    }
    if (i > oldFrom || j > nowFrom) gaps.push({ old: [oldFrom, i], now: [nowFrom, j] })
  }
  return gaps
}
