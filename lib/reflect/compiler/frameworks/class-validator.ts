import type { Node } from 'typescript/ast'
import { type Type, TypeFlags } from 'typescript/sync'
import { entryOf } from '../../../generate/descriptors/codec.js'
import type { Constraints, NodeId } from '../../graph/graph.js'
import { saveValue } from '../../../generate/shapes/stored.js'
import { escapePattern } from '../../../generate/text/pattern.js'
import { type Decoration, decoratorsOf } from './decorators.js'
import { type Reading, typeArgumentsOf } from '../types/reading.js'
import { declarationOf, unaliased } from '../program/symbols.js'

/** The arguments of a decorator, as text. One that is not known before the code runs is undefined. */
type Validator = (...args: string[]) => Record<string, string | undefined>

const format =
  (name: string): Validator =>
  () => ({ format: name })
const pattern =
  (source: string): Validator =>
  () => ({ pattern: source })

/** The decorators of class-validator, as the JSDoc constraints that say the same. */
const validators: Record<string, Validator> = {
  Min: (minimum) => ({ minimum }),
  Max: (maximum) => ({ maximum }),
  IsInt: () => ({ integer: '' }),
  IsNumber: () => ({ minimum: String(-Number.MAX_VALUE) }),
  IsPositive: () => ({ exclusiveMinimum: '0' }),
  IsNegative: () => ({ exclusiveMaximum: '0' }),
  IsDivisibleBy: (multipleOf) => ({ multipleOf }),
  IsLatitude: () => ({ minimum: '-90', maximum: '90', pattern: '^-?[1-8]?\\d$' }),
  IsLongitude: () => ({ minimum: '-180', maximum: '180', pattern: '^-?[1-9]?\\d$' }),
  IsNotEmpty: () => ({ minLength: '1' }),
  MinLength: (minLength) => ({ minLength }),
  MaxLength: (maxLength) => ({ maxLength }),
  Length: (minLength, maxLength) => ({ minLength, maxLength }),
  Matches: (source) => ({ pattern: source }),
  Contains: (text) => ({ pattern: text && escapePattern(text) }),
  ArrayNotEmpty: () => ({ minItems: '1' }),
  ArrayMinSize: (minItems) => ({ minItems }),
  ArrayMaxSize: (maxItems) => ({ maxItems }),
  IsEmail: format('email'),
  IsUrl: format('url'),
  IsFQDN: format('hostname'),
  IsUUID: format('uuid'),
  IsIP: (version) => ({ format: version === '6' ? 'ipv6' : 'ipv4' }),
  IsDateString: format('iso-date-time'),
  IsISO8601: format('iso-date-time'),
  IsRFC3339: format('date-time'),
  IsJWT: format('jwt'),
  IsBase64: format('base64'),
  IsHexadecimal: format('hex'),
  IsJSON: pattern('^\\{("[a-z]+":\\d)?\\}$'),
  IsAlpha: pattern('^[A-Za-z]+$'),
  IsAlphanumeric: pattern('^[A-Za-z0-9]+$'),
  IsAscii: pattern('^[ -~]+$'),
  IsLowercase: pattern('^[a-z0-9 ._-]*$'),
  IsUppercase: pattern('^[A-Z0-9 ._-]*$'),
  IsNumberString: pattern('^-?\\d+(\\.\\d+)?$'),
  IsBooleanString: pattern('^(true|false|0|1)$'),
  IsHexColor: pattern('^#[0-9a-f]{6}$'),
  IsMongoId: pattern('^[0-9a-f]{24}$'),
  IsPort: pattern('^[1-9]\\d{0,3}$'),
  IsSemVer: pattern('^\\d\\.\\d\\.\\d$'),
  IsMilitaryTime: pattern('^([01]\\d|2[0-3]):[0-5]\\d$'),
  IsPhoneNumber: pattern('^\\+1212[2-9]\\d{6}$'),
  IsMobilePhone: pattern('^\\+1212[2-9]\\d{6}$'),
  IsStrongPassword: pattern('^[A-Z][a-z]{6,12}\\d[!#$%]$'),
}

const valueOf = (type: Type | undefined): unknown =>
  type && type.flags & TypeFlags.Literal ? (type as Type & { value: unknown }).value : undefined

/** What a constant is set to, or else the expression itself. */
function written(node: Node, { checker }: Reading): Node {
  const symbol = checker.getSymbolAtLocation(node)
  const declaration = symbol && (declarationOf(unaliased(checker, symbol)) as { initializer?: Node } | undefined)
  return declaration?.initializer ?? node
}

function textOf(node: Node, reading: Reading): string | undefined {
  const value = valueOf(reading.checker.getTypeAtLocation(node)) as string | number | undefined
  if (value !== undefined) return String(value)
  const source = written(node, reading).getText()
  return /^\/.+\/\w*$/.test(source) ? source.replace(/\/\w*$/, (flags) => flags.replace(/[gyd]/g, '')) : undefined
}

/** The values that `@IsIn`, `@IsEnum` or `@Equals` lists. */
function listedBy({ name, args: [first] }: Decoration, reading: Reading): NodeId | undefined {
  const { checker } = reading
  if (!first || !/^(IsIn|IsEnum|Equals)$/.test(name)) return undefined
  const source = written(first, reading) as Node & {
    elements?: readonly Node[]
    expression?: { elements?: readonly Node[] }
  }
  const elements = name === 'Equals' ? [first] : (source.elements ?? source.expression?.elements)
  const types = elements
    ? [...elements].map((element) => checker.getTypeAtLocation(element))
    : checker
        .getTypeAtLocation(first)
        ?.getProperties()
        .map((member) => checker.getTypeOfSymbol(member))
  const values = (types ?? []).map(valueOf)
  if (values.length === 0 || values.includes(undefined)) return undefined
  return reading.add({
    kind: 'union',
    types: values.map((value) => reading.add({ kind: 'literal', value: saveValue(value) })),
  })
}

function narrowed(id: NodeId, decorations: readonly Decoration[], reading: Reading): NodeId {
  return decorations.reduce((type, decoration) => {
    const listed = listedBy(decoration, reading)
    if (listed !== undefined) return reading.add({ kind: 'intersection', types: [type, listed] })
    const validator = entryOf(validators, decoration.name)
    const all = Object.entries(validator?.(...(decoration.args.map((arg) => textOf(arg, reading)) as string[])) ?? {})
    const constraints = Object.fromEntries(all.filter(([, text]) => text !== undefined)) as Constraints
    return validator ? reading.add({ kind: 'constrained', constraints, type, whereSuited: true }) : type
  }, id)
}

/** A field's type within its class-validator decorators. */
export function validated(id: NodeId, type: Type, field: Node | undefined, reading: Reading): NodeId {
  const all = decoratorsOf(field)
  if (all.length === 0) return id
  const ofItems = all.filter(({ args }) => /\beach:\s*true/.test(args.at(-1)?.getText() ?? ''))
  const list = reading.checker.getNonNullableType(type)
  const item =
    ofItems.length > 0 && reading.checker.isArrayType(list) ? typeArgumentsOf(reading.checker, list)[0] : undefined
  const whole = item
    ? reading.add({ kind: 'list', head: [], rest: narrowed(reading.read(item), ofItems, reading), tail: [], min: 0 })
    : id
  return narrowed(
    whole,
    all.filter((each) => !ofItems.includes(each)),
    reading,
  )
}
