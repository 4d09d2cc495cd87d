import { existsSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { writeAtomically } from '../../files/atomic.js'
import { digest } from '../../files/fingerprints.js'
import { shownPath } from '../../files/sources.js'
import { messageOf } from '../../generate/shapes/errors.js'
import type { Json } from '../../generate/shapes/stored.js'
import {
  CORPUS,
  FAILURE,
  type Format,
  type Owner,
  printStored,
  readStored,
  type SavedFailure,
} from './stored-formats.js'

const MAX_CORPUS_INPUTS = 200
const MAX_CORPUS_BYTES = 128 * 1024

/** Readable, and safe on any file system. The digest keeps names apart that differ only in case or punctuation. */
const fileName = (name: string, identity: string): string =>
  `${name.replace(/[^A-Za-z0-9]+/g, '-').slice(0, 40)}-${digest(identity).slice(0, 10)}`

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).toSorted()
  } catch {
    return []
  }
}

/** The `.arbitype` folder. Whatever goes wrong here is a warning, and never fails a run or a test. */
export class Store {
  private readonly root: string
  private readonly unusable = new Set<string>()
  private readOnly = false

  constructor(
    private readonly cwd: string,
    private readonly warn: (message: string) => void,
  ) {
    this.root = join(cwd, '.arbitype')
  }

  private read<T>(path: string, format: Format<T>): T | undefined {
    const found = readStored(path, format)
    if (found.problem === undefined) return found.content
    if (this.unusable.size < this.unusable.add(path).size)
      this.warn(`${shownPath(path, this.cwd)} ${found.problem}. It is left as it is.`)
    return undefined
  }

  private write(path: string, text: string): boolean {
    try {
      if (!this.readOnly) writeAtomically(path, text)
    } catch (error) {
      this.readOnly = true
      this.warn(`Nothing is saved, because .arbitype can't be written: ${messageOf(error)}`)
    }
    return !this.readOnly
  }

  /** By name alone, so that failures follow a function to another file. */
  private folderOf({ name }: Owner): string {
    return join(this.root, 'failures', fileName(name, name))
  }

  private failuresIn(folder: string): (SavedFailure & { readonly path: string })[] {
    const paths = namesIn(folder)
      .filter((name) => name.endsWith('.json'))
      .map((name) => join(folder, name))
    return paths.flatMap((path) => [this.read(path, FAILURE) ?? []].flat().map((failure) => ({ ...failure, path })))
  }

  allFailures(): SavedFailure[] {
    return namesIn(join(this.root, 'failures')).flatMap((name) => this.failuresIn(join(this.root, 'failures', name)))
  }

  failuresOf(owner: Owner): (SavedFailure & { readonly path: string })[] {
    const hasMoved = (file: string): boolean => /\.[cm]?[jt]sx?$/.test(file) && !existsSync(resolve(this.cwd, file))
    return this.failuresIn(this.folderOf(owner)).filter(
      ({ file }) => file === owner.file || (file !== undefined && hasMoved(file)),
    )
  }

  /** Returns the file, if the failure is on disk. The same input always has the same file, so writers never clash. */
  saveFailure({ file, name }: Owner, call: string, input: Json, law?: string): string | undefined {
    const text = JSON.stringify(input)
    const path =
      this.failuresOf({ file, name }).find((known) => JSON.stringify(known.input) === text && known.law === law)
        ?.path ?? join(this.folderOf({ name }), `${digest(`${file} ${text}${law ?? ''}`).slice(0, 16)}.json`)
    return existsSync(path) || this.write(path, printStored(FAILURE, { file, name, call, input, law }))
      ? shownPath(path, this.cwd)
      : undefined
  }

  noteMisfits(owner: Owner, inputs: readonly Json[]): void {
    const misfits = new Set(inputs.map((input) => JSON.stringify(input)))
    for (const { path, input } of this.failuresOf(owner)) {
      if (misfits.has(JSON.stringify(input)))
        this.warn(`${shownPath(path, this.cwd)} no longer fits the type. It is kept: delete it if the change is meant.`)
    }
  }

  private corpusPath({ file, name }: Owner): string {
    return join(this.root, 'corpus', `${fileName(name, `${file} ${name}`)}.json`)
  }

  /** Each input as JSON text. */
  corpusOf(owner: Owner): string[] {
    const path = this.corpusPath(owner)
    return ((existsSync(path) ? this.read(path, CORPUS)?.inputs : undefined) ?? []).map((input) =>
      JSON.stringify(input),
    )
  }

  /** Keeps the newest inputs that fit the bounds, since those reach furthest. */
  saveCorpus({ file, name }: Owner, all: readonly string[]): void {
    const path = this.corpusPath({ file, name })
    let room = MAX_CORPUS_BYTES
    const fits = ({ length }: string): boolean => length <= room && (room -= length) >= 0
    const inputs = all
      .toReversed()
      .filter(fits)
      .slice(0, MAX_CORPUS_INPUTS)
      .toReversed()
      .map((text) => JSON.parse(text) as Json)
    if (inputs.length === 0 || this.unusable.has(path)) return
    const ignore = join(this.root, 'corpus', '.gitignore')
    if (!existsSync(ignore)) this.write(ignore, '*\n')
    this.write(path, printStored(CORPUS, { file, name, inputs }))
  }
}
