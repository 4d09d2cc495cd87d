import { existsSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { parse } from 'yaml'
import { isObject } from '../generate/descriptors/codec.js'
import type { TypedCodec } from '../generate/descriptors/descriptor.js'
import { readText } from './decode.js'
import { UsageError } from './usage-error.js'
import { shownPath } from './sources.js'
import { resolveAddress, ROOT_ADDRESS, schemasIn, withoutFragment } from '../generate/schemas/json/documents.js'
import { jsonSchema } from '../generate/schemas/json/json-schema.js'
import type { Direction } from '../generate/schemas/json/openapi.js'
import { messageOf } from '../generate/shapes/errors.js'

const MAX_FILES = 1000
/** A description or a code sample may be a reference too. */
const PROSE = /\.(?!json$|ya?ml$|schema$)\w{1,8}$/i

function readDocument(path: string): object | boolean {
  const shown = shownPath(path, process.cwd())
  const text = readText(path, shown)
  const isJson = /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*\{/.test(text))
  let document: unknown
  try {
    document = isJson ? JSON.parse(text) : parse(text, { merge: true, maxAliasCount: -1, uniqueKeys: false })
  } catch (error) {
    throw new UsageError(`${shown} is not valid ${isJson ? 'JSON' : 'YAML'}: ${messageOf(error).split('\n')[0]}`)
  }
  if (typeof document === 'boolean' || (isObject(document) && !Array.isArray(document))) return document
  throw new UsageError(`${shown} is not a schema: it must hold an object, such as {"type": "string"}.`)
}

/** A schema in a JSON or YAML file. A reference to another file is read from beside it, whatever `$id` says. */
export function schemaFile(path: string, pointer: string | undefined, direction?: Direction): TypedCodec {
  const home = pathToFileURL(path).href
  const documents = new Map([[home, readDocument(path)]])
  const addressOf = (file: string): string => (file === home ? ROOT_ADDRESS : file)
  for (const [file, document] of documents) {
    for (const schema of schemasIn(document)) {
      const { $ref } = schema
      const target =
        typeof $ref === 'string' && !$ref.startsWith('#') ? withoutFragment(resolveAddress($ref, file)) : ''
      if (!target.startsWith('file:///') || !existsSync(fileURLToPath(target)) || PROSE.test(target)) continue
      if (!documents.has(target)) documents.set(target, readDocument(fileURLToPath(target)))
      if (documents.size > MAX_FILES + 1) {
        throw new UsageError(
          `${shownPath(path, process.cwd())} refers to more than ${MAX_FILES} other files, which is the limit. Join some of them into one.`,
        )
      }
      schema.$ref = addressOf(target) + ($ref as string).slice(withoutFragment($ref as string).length)
    }
  }
  const others = Object.fromEntries([...documents].slice(1))
  return jsonSchema(documents.get(home)!, { pointer, direction, documents: others })
}
