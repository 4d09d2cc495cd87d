import { existsSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { messageOf } from '../generate/shapes/errors.js'
import { ancestorsOf } from './sources.js'

export interface Tsconfig {
  readonly path: string
  readonly config: TsConfigJsonResolved
  readonly includes: (file: string) => boolean
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false

/** Finds the tsconfig that owns a file. The compiler and the bundler both ask here, so they agree on its options. */
export class Tsconfigs {
  private readonly byPath = new Map<string, Tsconfig | undefined>()
  private readonly byFolder = new Map<string, Tsconfig | undefined>()

  constructor(private readonly warn: (message: string) => void = () => undefined) {}

  private parse(path: string): Tsconfig | undefined {
    try {
      const config = parseTsconfig(path)
      const matches = createFilesMatcher({ path, config })
      return { path, config, includes: (file) => matches(file) !== undefined }
    } catch (error) {
      this.warn(`${path} could not be read, so default compiler options are used: ${messageOf(error)}`)
      return undefined
    }
  }

  private read(path: string): Tsconfig | undefined {
    if (!this.byPath.has(path)) this.byPath.set(path, existsSync(path) ? this.parse(path) : undefined)
    return this.byPath.get(path)
  }

  /** A config and those that it refers to, at any depth. */
  withReferences(root: Tsconfig): Tsconfig[] {
    const all = new Set([root])
    for (const { path, config } of all) {
      for (const reference of config.references ?? []) {
        const target = resolve(dirname(path), reference.path)
        all.add(this.read(isFolder(target) ? join(target, 'tsconfig.json') : target) ?? root)
      }
    }
    return [...all]
  }

  nearestTo(file: string): Tsconfig | undefined {
    const folder = dirname(file)
    if (!this.byFolder.has(folder)) {
      const names = ancestorsOf(folder).flatMap((each) => [join(each, 'tsconfig.json'), join(each, 'jsconfig.json')])
      this.byFolder.set(folder, this.read(names.find((name) => existsSync(name)) ?? ''))
    }
    return this.byFolder.get(folder)
  }

  ownerOf(file: string): Tsconfig | undefined {
    const nearest = this.nearestTo(file)
    if (!nearest?.config.references) return nearest
    return this.withReferences(nearest).find(({ includes }) => includes(file)) ?? nearest
  }
}
