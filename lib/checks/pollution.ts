import { isPlainObject } from '../generate/shapes/print.js'
import type { FaultDetails, Check, Input, Returned, Target } from './check.js'
import { rememberBuiltIns } from './evidence/built-ins.js'
import { objectsIn, placeOf } from './evidence/compare.js'
import { wordOf } from './evidence/laws.js'

/** Without one of these in its input, a call that changes a built-in does so of its own accord, as a polyfill does. */
const LEADS_TO_BUILT_INS = /__proto__|constructor|prototype|toString|valueOf/
/** Functions that are trusted with data from outside. */
const TAKES_DATA = /parse|deseriali[sz]e|decode|unflatten|merge|extend|assign|defaults|clone/i

/** By its name, its comment or the name of a parameter. */
const takesData = (target: Target): boolean =>
  TAKES_DATA.test(`${wordOf(target)} ${target.node.comment ?? ''}`) ||
  target.signatures.some(({ params }) => params.some(({ name }) => TAKES_DATA.test(name)))

/** An object whose prototype is data, and no class's. */
function hasForeignPrototype(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object)
  if (prototype === null || prototype === Object.prototype || Object.hasOwn(prototype as object, 'constructor'))
    return false
  return isPlainObject(prototype) && Object.keys(prototype).some((key) => typeof prototype[key] !== 'function')
}

function judgePrototypes({ result, input, isLast }: Returned): FaultDetails | undefined {
  const found = isLast ? [...objectsIn(result, 50)].find(([object]) => hasForeignPrototype(object)) : undefined
  if (!found || !input.stored().includes('__proto__')) return undefined
  return {
    message: `A __proto__ key of the input chose the prototype of the result${placeOf({ path: found[1] })}`,
    facts: { isOwnPrototype: true },
    cause: 'result',
  }
}

/** An argument made the call change `Object.prototype` or another built-in. The change is undone. */
export const pollution: Check = {
  name: 'pollution',
  facts: { seeksOddInputs: true },
  acceptedBy: 'cause',
  watch: (target) => {
    const restore = rememberBuiltIns()
    const after = (input: Input): FaultDetails | undefined => {
      const changed = restore()
      return changed && LEADS_TO_BUILT_INS.test(input.stored()) ? { message: `The call changed ${changed}` } : undefined
    }
    return {
      around: (_, input) => () => after(input),
      judge: takesData(target) ? judgePrototypes : undefined,
    }
  },
}
