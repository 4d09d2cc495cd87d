// TypeScript 5 reads Closure's types in JSDoc. This compiler does not: it takes `function(number): string` for a bare
// `Function`. So it is given the same types in its own syntax, with everything else in the file at the same offset.

const COMMENT = /\/\*\*[^]*?\*\//g
const TYPED_TAG = /@(?:param|arg|argument|type|typedef|prop|property|returns?|this|satisfies)\s+\{/g
const FUNCTION = /(?<![\w$.'"])function\s*\(/g
/** What starts each further line of a comment. */
const MARGIN = /\s*\n\s*\*?\s*/g

/** Closure's words for types, and words of the same length that mean the same. */
const WORDS: readonly (readonly [RegExp, string])[] = [
  [/(?<=(?:^|[<(,:]|\.\.\.)\s*)\?(?=\s*(?:$|[>),=}]))/g, '*'],
  [/(?<=(?:^|[<(:|?!]|\.\.\.)\s*)array(?![\w$]|\s*\??:)/g, 'Array'],
  [/(?<=(?:^|[<(:|?!]|\.\.\.)\s*)promise(?![\w$]|\s*\??:)/g, 'Promise'],
]

/** Where the type that starts at `start` ends: at a bracket that it did not open, or at one of `stops`. */
function endOfType(text: string, start: number, stops = ''): number {
  let depth = 0
  for (const { 0: token, index } of text.slice(start).matchAll(/=>|'[^'\n]*'|"[^"\n]*"|[^\w\s]/g)) {
    if ('([{<'.includes(token)) depth += 1
    else if (')]}>'.includes(token)) depth -= 1
    if (depth < 0 || (depth === 0 && stops.includes(token))) return start + index
  }
  return text.length
}

function parametersIn(list: string): string[] {
  const parameters: string[] = []
  for (let start = 0; start < list.length;) {
    const end = endOfType(list, start, ',')
    parameters.push(list.slice(start, end).trim())
    start = end + 1
  }
  return parameters.filter(Boolean)
}

/** The forms of a parameter: the first that fits decides. */
const PARAMETERS: readonly (readonly [RegExp, (name: string, type: string) => string])[] = [
  [/^this\s*:\s*(.*)/, (_, type) => `this:${type}`],
  [/^\.\.\.(.*)/, (name, type) => `...${name}:(${type})[]`],
  [/(.*)=$/, (name, type) => `${name}?:${type}`],
  [/(.*)/, (name, type) => `${name}:${type}`],
]

function parameter(written: string, index: number): string {
  const [form, print] = PARAMETERS.find(([pattern]) => pattern.test(written))!
  return print(index < 26 ? String.fromCharCode(97 + index) : `a${index}`, withArrows(form.exec(written)![1]))
}

/** A type with an arrow for each `function(…)`. `fit` may put something else in an arrow's place. */
function withArrows(type: string, fit = (arrow: string, _written: string): string => arrow): string {
  let [result, done] = ['', 0]
  for (const { 0: opening, index } of type.matchAll(FUNCTION)) {
    if (index < done) continue
    const close = endOfType(type, index + opening.length)
    const colon = /^\s*:/.exec(type.slice(close + 1))?.[0].length ?? 0
    const end = colon > 0 ? endOfType(type, close + 1 + colon, ',;=') : close + 1
    const all = parametersIn(type.slice(index + opening.length, close).replace(MARGIN, ' '))
    const made = /^new\s*:(.*)/.exec(all[0] ?? '')?.[1]
    const returned = made ?? (colon > 0 ? type.slice(close + 1 + colon, end).replace(MARGIN, ' ') : 'any')
    const parameters = all.slice(made === undefined ? 0 : 1).map(parameter)
    const arrow = `${made === undefined ? '' : 'new'}(${parameters.join()})=>${withArrows(returned.trim())}`
    const isOperand = /[|?!.]\s*$/.test(type.slice(0, index)) || /^\s*\|/.test(type.slice(end))
    result += type.slice(done, index) + fit(isOperand ? `(${arrow})` : arrow, type.slice(index, end))
    done = end
  }
  return result + type.slice(done)
}

/** The text of a JavaScript file, without Closure's syntax. */
export function withoutClosureTypes(source: string): string {
  const aliases: string[] = []
  const variables = Array.from(source.matchAll(/@template\s+(?:\{.*\}\s*)?\[?([\w$]+(?:\s*,\s*[\w$]+)*)/g)).flatMap(
    ([, names]) => names.split(/\s*,\s*/),
  )
  /** An arrow that is longer than what was written gets a name, at the end of the file. */
  const named = (arrow: string): string => {
    const used = [...new Set(arrow.match(/[\w$]+(?![\w$]*\??:)/g))].filter((word) => variables.includes(word)).join()
    const name = `Fn$${aliases.length + 1}`
    aliases.push(`\n/** ${used && `@template ${used}\n`}@typedef {${arrow}} ${name} */`)
    return used ? `${name}<${used}>` : name
  }
  const fit = (arrow: string, written: string): string => {
    const breaks = written.replace(/[^\n]/g, '')
    const room = written.length - breaks.length
    return (arrow.length > room ? named(arrow) : arrow).padEnd(room) + breaks
  }
  const translated = source.replace(COMMENT, (comment) => {
    let [result, done] = ['', 0]
    for (const { 0: tag, index } of comment.matchAll(TYPED_TAG)) {
      const start = index + tag.length
      const end = endOfType(comment, start)
      if (start < done || comment[end] !== '}') continue
      const type = WORDS.reduce((text, [word, other]) => text.replace(word, other), comment.slice(start, end))
      result += comment.slice(done, start) + withArrows(type, fit)
      done = end
    }
    return result + comment.slice(done)
  })
  return translated + aliases.join('')
}
