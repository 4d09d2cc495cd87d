import v8 from 'node:v8'
import { runInNewContext } from 'node:vm'
import { once } from '../../../generate/descriptors/codec.js'

// Held here, because containment replaces the module's function.
const { getHeapStatistics, setFlagsFromString } = v8

/** Less than this is too little garbage to matter. */
const TIDY_MB = 48

const usedMegabytes = (): number => getHeapStatistics().used_heap_size / 2 ** 20

const collector = once(() => {
  setFlagsFromString('--expose-gc')
  return runInNewContext('gc') as () => void
})

/** Gives a function for the megabytes that the heap has grown by since. Garbage of earlier calls does not count. */
export function watchHeap(): () => number {
  if (usedMegabytes() > TIDY_MB) collector()()
  const start = usedMegabytes()
  return () => usedMegabytes() - start
}
