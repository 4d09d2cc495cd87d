import type { Rule } from './agreement.js'
import { events, flags } from './events.js'
import { ages, coordinates, currencies, prices, slugs, telling, unknowns } from './facts.js'
import { order } from './order.js'
import { references } from './references.js'
import { counts, sums } from './sums.js'

/** Their fields are drawn in this order. Where two have a say in one field, the later has the last word. */
export const RULES: readonly Rule[] = [
  telling,
  currencies,
  unknowns,
  references,
  coordinates,
  slugs,
  ages,
  prices,
  events,
  flags,
  order,
  sums,
  counts,
]
