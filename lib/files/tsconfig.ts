import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { messageOf } from '../generate/shapes/errors.js'
import { memoized, reachable } from '../generate/shapes/maps.js'
import { ancestorsOf, isFolder } from './sources.js'

export interface Tsconfig {
  readonly path: string
  readonly config: TsConfigJsonResolved
  readonly includes: (file: string) => boolean
}

/** Finds the tsconfig that owns a file. The compiler and the bundler both ask here, so they agree on its options. */
export class Tsconfigs {
  private readonly read = memoized((path: string): Tsconfig | undefined =>
    existsSync(path) ? this.parse(path) : undefined,
  )

  private readonly nearestIn = memoized((folder: string): Tsconfig | undefined => {
    const names = ancestorsOf(folder).flatMap((each) => [join(each, 'tsconfig.json'), join(each, 'jsconfig.json')])
    return this.read(names.find(existsSync) ?? '')
  })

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

  /** A config and those that it refers to, at any depth. */
  withReferences(root: Tsconfig): Tsconfig[] {
    const referencesOf = ({ path, config }: Tsconfig): Tsconfig[] =>
      (config.references ?? []).flatMap((reference) => {
        const target = resolve(dirname(path), reference.path)
        return this.read(isFolder(target) ? join(target, 'tsconfig.json') : target) ?? []
      })
    return [...reachable([root], referencesOf)]
  }

  nearestTo(file: string): Tsconfig | undefined {
    return this.nearestIn(dirname(file))
  }

  ownerOf(file: string): Tsconfig | undefined {
    const nearest = this.nearestTo(file)
    if (!nearest?.config.references) return nearest
    return this.withReferences(nearest).find(({ includes }) => includes(file)) ?? nearest
  }
}
