// Writes the package's declarations. Only what an entry reaches is shipped, so a user's compiler never reads the
// types of our own tools, which may need a newer TypeScript than ours do.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { parseSync } from 'oxc-parser'

const ALL = 'dist/all'

/** Before TypeScript 5.4 the built-in type is missing and reads as `any`, which selects the older idiom. */
const NO_INFER = `// @ts-ignore
type BuiltInNoInfer<T> = globalThis.NoInfer<T>;
type NoInfer<T> = [BuiltInNoInfer<1>] extends [0] ? [T][T extends unknown ? 0 : never] : BuiltInNoInfer<T>;`

/** Faker has only ES modules, and before TypeScript 5.8 a CommonJS file may not import even their types. */
const ESM_ONLY = /^import .* from '@faker-js\/faker/gm

const nodesUnder = (node) =>
  typeof node === 'object' && node !== null ? [node, ...Object.values(node).flatMap(nodesUnder)] : []

const fileOf = (source, from) =>
  source.startsWith('.') ? join(dirname(from), source.replace(/\.([cm]?)js$/, '.d.$1ts')) : undefined

function namesOf(statement) {
  const declared = statement.declaration ?? statement
  if (declared.type === 'ImportDeclaration') return declared.specifiers.map(({ local }) => local.name)
  if (declared.specifiers) return declared.specifiers.map(({ exported }) => exported.name)
  return (declared.declarations ?? [declared]).flatMap(({ id }) => (id ? [id.name] : []))
}

/** The statements of each file that the entries reach, and the names that are needed there. */
class Reach {
  files = new Map()

  open(file) {
    if (!this.files.has(file)) {
      const text = readFileSync(join(ALL, file), 'utf8')
      const { body } = parseSync(file, text).program
      this.files.set(file, { text, body, needed: new Set(), kept: new Set() })
    }
    return this.files.get(file)
  }

  needAll(file) {
    for (const name of this.open(file).body.flatMap(namesOf)) this.need(file, name)
  }

  need(file, name) {
    if (file === undefined) return
    if (name === undefined) return this.needAll(file)
    const { body, needed, kept } = this.open(file)
    if (needed.has(name)) return
    needed.add(name)
    for (const statement of body) {
      if (statement.type === 'ExportAllDeclaration') throw new Error(`${file}: list the names in place of export *.`)
      if (!namesOf(statement).includes(name)) continue
      kept.add(statement)
      this.follow(file, statement, name)
    }
  }

  follow(file, statement, name) {
    if (statement.source) {
      const { imported, exported, local } = statement.specifiers[namesOf(statement).indexOf(name)]
      return this.need(fileOf(statement.source.value, file), (exported ? local : imported)?.name)
    }
    for (const node of nodesUnder(statement)) {
      if (node.type === 'Identifier') this.need(file, node.name)
      if (node.type === 'TSImportType') this.need(fileOf(node.source.value, file), node.qualifier?.name)
    }
  }
}

/** A statement with the comment before it. One that imports keeps only the names that are needed. */
function textOf({ text, body, needed }, statement) {
  const previousEnd = body[body.indexOf(statement) - 1]?.end ?? 0
  const whole = text.slice(previousEnd, statement.end).trim()
  if (!statement.source) return whole
  const names = namesOf(statement)
  const listed = statement.specifiers.filter(
    ({ type }, index) => /^..portSpecifier$/.test(type) && needed.has(names[index]),
  )
  return whole.replace(
    /\{[^{}]*\}(?= from)/,
    `{ ${listed.map(({ start, end }) => text.slice(start, end)).join(', ')} }`,
  )
}

function shippedText(file) {
  const statements = file.body.filter((each) => file.kept.has(each)).map((each) => textOf(file, each))
  const lines = [...statements, ...(file.needed.has('NoInfer') ? [NO_INFER] : []), 'export {};\n']
  return lines.join('\n').replace(ESM_ONLY, '// @ts-ignore\n$&')
}

export function writeDeclarations(entries) {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc')
  const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', ALL]
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
  const reach = new Reach()
  for (const name of entries) reach.needAll(join('lib', `${name}.d.ts`))
  for (const type of ['module', 'commonjs']) {
    for (const [name, file] of reach.files) {
      const path = join('dist/types', type, name)
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, shippedText(file))
    }
    writeFileSync(`dist/types/${type}/package.json`, `{ "type": "${type}" }\n`)
  }
  rmSync(ALL, { recursive: true })
}
