import { existsSync, readdirSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { writeAtomically } from '../../files/atomic.js'
import { digest } from '../../files/fingerprints.js'
import { isCode, shownPath } from '../../files/sources.js'
import { messageOf } from '../../generate/shapes/errors.js'
import type { Json } from '../../generate/shapes/stored.js'
import { CORPUS, FAILURE, type Owner, printStored, readStored, type SavedFailure } from './stored-formats.js'

const MAX_CORPUS_INPUTS = 200
const MAX_CORPUS_BYTES = 128 * 1024

/** Readable, and safe on any file system. The digest keeps names apart that differ only in case or punctuation. */
const fileName = (name: string, identity: string): string =>
  `${name.replace(/[^A-Za-z0-9]+/g, '-').slice(0, 40)}-${digest(identity).slice(0, 10)}`

/** The `.arbitype` folder. Whatever goes wrong here is a warning, and never fails a run or a test. */
export class Store {
  private readonly root: string
  private readonly unusable = new Set<string>()
  private readOnly = false

  constructor(
    private readonly cwd: string,
    private readonly warn: (message: string) => void,
    /** Hears of each saved failure that can't be read. */
    private readonly unreadable = warn,
  ) {
    this.root = join(cwd, '.arbitype')
  }

  /** Tells of the file once, and keeps it from being written. */
  private leaveAlone(path: string, problem: string, tell: (message: string) => void): void {
    if (!this.unusable.has(path)) tell(`${shownPath(path, this.cwd)} ${problem}. It is left as it is.`)
    this.unusable.add(path)
  }

  private pathsIn(folder: string): string[] {
    try {
      return readdirSync(folder)
        .toSorted()
        .map((name) => join(folder, name))
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException
      if (!['ENOENT', 'ENOTDIR'].includes(code)) this.leaveAlone(folder, `can't be read (${code})`, this.unreadable)
      return []
    }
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
    const paths = this.pathsIn(folder).filter((path) => path.endsWith('.json'))
    return paths.flatMap((path) => {
      const found = readStored(path, FAILURE)
      if (found.problem === undefined) return [{ ...found.content, path }]
      this.leaveAlone(path, found.problem, this.unreadable)
      return []
    })
  }

  allFailures(): SavedFailure[] {
    return this.pathsIn(join(this.root, 'failures')).flatMap((folder) => this.failuresIn(folder))
  }

  failuresOf(owner: Owner): (SavedFailure & { readonly path: string })[] {
    const hasMoved = (file: string): boolean => isCode(file) && !existsSync(resolve(this.cwd, file))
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
    if (this.unusable.has(path)) return undefined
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

  /** Each input as JSON text. A damaged corpus is replaced, since a search makes it anew. */
  corpusOf({ file, name }: Owner): string[] {
    const path = this.corpusPath({ file, name })
    if (!existsSync(path)) return []
    const found = readStored(path, CORPUS)
    if (found.problem === undefined) return found.content.inputs.map((input) => JSON.stringify(input))
    const isReplaceable = !found.isNewer && statSync(path, { throwIfNoEntry: false })?.isFile()
    if (isReplaceable && this.write(path, printStored(CORPUS, { file, name, inputs: [] })))
      this.warn(`${shownPath(path, this.cwd)} ${found.problem}. It is replaced.`)
    else this.leaveAlone(path, found.problem, this.warn)
    return []
  }

  /** Keeps the newest inputs that fit the bounds, since those reach furthest. */
  saveCorpus({ file, name }: Owner, all: readonly string[]): void {
    const path = this.corpusPath({ file, name })
    let room = MAX_CORPUS_BYTES
    const fits = ({ length }: string): boolean => length <= room && (room -= length) >= 0
    const newest = all.toReversed().filter(fits).slice(0, MAX_CORPUS_INPUTS)
    const inputs = newest.toReversed().map((text) => JSON.parse(text) as Json)
    if (inputs.length === 0 || this.unusable.has(path)) return
    const ignore = join(this.root, 'corpus', '.gitignore')
    if (!existsSync(ignore)) this.write(ignore, '*\n')
    this.write(path, printStored(CORPUS, { file, name, inputs }))
  }
}
