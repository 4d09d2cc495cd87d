import { type AnyNode, childrenOf, descendantsOf, type FunctionNode, isFunction, lineFinder } from '../../files/ast.js'
import { shownPath } from '../../files/sources.js'
import type { WayIn } from '../../reflect/graph/graph.js'
import { type Declared, nameOfKey, ProjectSource } from './project-source.js'

// Follows data from a request or a file through variables and calls, by reading the source.

/** How an expression starts that reads from outside. */
const OUTSIDE =
  /^((req|request|(c|ctx|context)\.req(uest)?)\??\.(body|query|params?|headers?|cookies|json|text|formData|parseBody|nextUrl)|ctx\.(query|params)|event\.(body|\w+Parameters)|(\w+\.)?(searchParams|formData)\.get|(readBody|getQuery)(?=\()|(fs\.(promises\.)?)?readFile(Sync)?(?=\())\b/
const MAY_READ =
  /\b(req|request|ctx|event)\??\.|searchParams|formData|readBody|getQuery|readFile|@(Body|Query|Param|Headers|Transform)\(/
/** Decorators of a parameter that gets part of a request, and of a field whose function gets the raw value. */
const DECORATORS = { parameter: /^@(Body|Query|Param|Headers)\(/, field: /^@Transform\(/ }
/** What these return is still the sender's. */
const CONVERSIONS =
  /^(JSON\.parse|Number|String|parseInt|parseFloat|decodeURIComponent|Object\.(fromEntries|values|entries))$/
/** After one of these, the data is taken to be checked. */
const VALIDATORS = /valid|assert|check|ensure|(^|\.)(is[A-Z]|(safeP|p)arse(Async)?$)/i
const MAX_CALLS = 5

/** By variable, where its value comes from. */
type Scope = Map<string, WayIn>

interface Place {
  readonly file: string
  readonly scope: Scope
  /** The class whose method it is. */
  readonly holder: string
  readonly isCaught: boolean
  readonly calls: number
}

/** The parts of an expression that its value may be, or hold. */
const PARTS: Partial<Record<AnyNode['type'], readonly string[]>> = {
  MemberExpression: ['object'],
  ChainExpression: ['expression'],
  ParenthesizedExpression: ['expression'],
  TSAsExpression: ['expression'],
  TSNonNullExpression: ['expression'],
  AwaitExpression: ['argument'],
  SpreadElement: ['argument'],
  LogicalExpression: ['left', 'right'],
  ConditionalExpression: ['consequent', 'alternate'],
  TemplateLiteral: ['expressions'],
  ObjectExpression: ['properties'],
  ArrayExpression: ['elements'],
  Property: ['value'],
}

/** What a read gives, if not any JSON. */
const HOLDINGS: readonly (readonly [RegExp, WayIn['holds']])[] = [
  [/\.get$|param$|header$|text$|readFile/, 'field'],
  [/query|params|headers|cookies|Parameters/i, 'fields'],
  [/body$/, 'object'],
]

const holdsOf = (read: string): WayIn['holds'] => HOLDINGS.find(([form]) => form.test(read))?.[1] ?? 'json'

const partOf = (way: WayIn | undefined): WayIn | undefined =>
  way && { ...way, holds: way.holds.startsWith('field') ? 'field' : 'json' }

const namesIn = (pattern: AnyNode): string[] =>
  [...descendantsOf(pattern)].flatMap((each) => (each.type === 'Identifier' ? each.name : []))

export class WaysIn {
  /** By file and name of a function, and then by the position of a parameter. */
  private readonly found = new Map<string, Map<number, WayIn>>()

  constructor(
    private readonly source: ProjectSource,
    private readonly cwd: string,
  ) {
    for (const [file, text] of source.texts)
      if (MAY_READ.test(text))
        this.visit(source.parse(file).program, { file, scope: new Map(), holder: '', isCaught: false, calls: 0 })
  }

  of(file: string, name: string): ReadonlyMap<number, WayIn> | undefined {
    return this.found.get(`${file} ${name}`)
  }

  private textOf({ start, end }: AnyNode, { file }: Place): string {
    return this.source.texts.get(file)!.slice(start, Math.min(end, start + 200))
  }

  private wayAt(what: string, holds: WayIn['holds'], { start }: AnyNode, { file }: Place): WayIn {
    const { line } = lineFinder(this.source.texts.get(file)!)(start)
    return { from: `${what} at ${shownPath(file, this.cwd)}:${line}`, holds, isCaught: false }
  }

  private wayOf(node: AnyNode | null | undefined, place: Place): WayIn | undefined {
    if (!node) return undefined
    if (node.type === 'Identifier') return place.scope.get(node.name)
    const [read] = (/Member|Call/.test(node.type) && OUTSIDE.exec(this.textOf(node, place))) || []
    if (read === this.textOf(node, place) || (read && /\.get$|^\w+$|readFile/.test(read)))
      return this.wayAt(read, holdsOf(read), node, place)
    if (node.type === 'CallExpression') {
      if (!CONVERSIONS.test(this.textOf(node.callee, place)))
        return node.callee.type === 'MemberExpression' ? this.wayOf(node.callee, place) : undefined
      const converted = this.wayOf(node.arguments[0], place)
      return converted && { ...converted, holds: 'json' }
    }
    const parts = (PARTS[node.type] ?? []).flatMap((key) => Reflect.get(node, key) as AnyNode | AnyNode[])
    const way = parts.map((part) => this.wayOf(part, place)).find(Boolean)
    if (node.type === 'MemberExpression') return partOf(way)
    return way && node.type === 'ObjectExpression' ? { ...way, holds: 'object' } : way
  }

  /** A method is known by its name, and by a receiver that is named after its class. */
  private calleeOf(callee: AnyNode, place: Place): Declared | undefined {
    const { source } = this
    if (callee.type === 'Identifier') {
      const word = source.importedAs(place.file, callee.name) ?? callee.name
      return source.find(place.file, word, (name) => name === word)
    }
    if (callee.type !== 'MemberExpression' || callee.computed) return undefined
    const [method, receiver] = [
      nameOfKey(callee.property),
      /([\w$]+)(\(.*\))?$/.exec(this.textOf(callee.object, place))?.[1] ?? '',
    ]
    const holder = (receiver === 'this' ? place.holder : receiver).toLowerCase()
    const isNamespace = source.importedAs(place.file, receiver) !== undefined
    return source.find(place.file, method, (name) => {
      const [owner, own] = name.split('.')
      return own === undefined
        ? isNamespace && name === method
        : own === method && holder !== '' && owner.toLowerCase().endsWith(holder)
    })
  }

  private pass(callee: AnyNode, ways: readonly (WayIn | undefined)[], place: Place): void {
    const declared = place.calls < MAX_CALLS && ways.some(Boolean) ? this.calleeOf(callee, place) : undefined
    if (!declared) return
    const { file, name, node } = declared
    const known = this.found.get(`${file} ${name}`) ?? new Map<number, WayIn>()
    this.found.set(`${file} ${name}`, known)
    const scope: Scope = new Map()
    for (const [position, param] of node.params.filter((each) => nameOfKey(each) !== 'this').entries()) {
      const way = ways[position] && { ...ways[position], isCaught: ways[position].isCaught || place.isCaught }
      if (!way || (known.has(position) && (way.isCaught || !known.get(position)!.isCaught))) continue
      known.set(position, way)
      this.bind(param, way, { ...place, scope })
    }
    if (scope.size > 0 && node.body)
      this.visit(node.body, { file, scope, holder: name.split('.')[0], isCaught: false, calls: place.calls + 1 })
  }

  private bind(pattern: AnyNode, way: WayIn | undefined, { scope }: Place): void {
    for (const name of namesIn(pattern)) {
      if (way) scope.set(name, pattern.type === 'Identifier' ? way : partOf(way)!)
      else scope.delete(name)
    }
  }

  private enter(node: FunctionNode, outer: Place): void {
    const place = { ...outer, scope: new Map(outer.scope) }
    for (const param of node.params) {
      const [decorator] = (param as { decorators?: AnyNode[] }).decorators ?? []
      const [name] = (decorator && DECORATORS.parameter.exec(this.textOf(decorator, place))) ?? []
      this.bind(
        param,
        name === undefined ? undefined : this.wayAt(`${name})`, name === '@Body(' ? 'json' : 'field', decorator, place),
        place,
      )
    }
    if (node.body) this.visit(node.body, place)
  }

  private visit(node: AnyNode, place: Place): void {
    if (isFunction(node)) return this.enter(node, place)
    if (
      node.type === 'Decorator' &&
      node.expression.type === 'CallExpression' &&
      DECORATORS.field.test(this.textOf(node, place))
    )
      for (const arg of node.expression.arguments)
        this.pass(arg, [this.wayAt('@Transform()', 'object', node, place)], place)
    for (const child of childrenOf(node)) {
      const isCaught = place.isCaught || (node.type === 'TryStatement' && child === node.block && node.handler !== null)
      this.visit(child, {
        ...place,
        isCaught,
        holder: node.type === 'ClassDeclaration' ? nameOfKey(node.id) : place.holder,
      })
    }
    if (node.type === 'VariableDeclarator') this.bind(node.id, this.wayOf(node.init, place), place)
    if (node.type === 'UnaryExpression' && node.operator === 'typeof' && node.argument.type === 'Identifier')
      this.bind(node.argument, undefined, place)
    if (node.type !== 'CallExpression') return
    this.pass(
      node.callee,
      node.arguments.map((arg) => this.wayOf(arg, place)),
      place,
    )
    const callee = this.textOf(node.callee, place)
    if (VALIDATORS.test(callee) && !CONVERSIONS.test(callee))
      for (const arg of node.arguments) if (arg.type === 'Identifier') this.bind(arg, undefined, place)
  }
}
