import { statSync } from 'node:fs'
import { basename, dirname, relative } from 'node:path'
import { decodeFile } from '../../files/decode.js'
import type { Commit } from '../../files/git.js'
import { packageOf } from '../../files/packages.js'
import { DECLARATIONS, isCode, isFile, isInside, isTestFile, slashed } from '../../files/sources.js'
import { once } from '../../generate/descriptors/codec.js'
import { type ChangedFiles, LOCKFILE, mayBeData } from '../../files/changed-files.js'

const READS_FILES = /['"](node:)?fs(\/promises|-extra)?['"]|import\.meta\.glob/
const COMPUTED_IMPORT = /\b(import|require)\s*\(\s*(?!(['"])[^'"]*\2\s*[,)]|`[^$]*`|\/[*/]|\s|\))/

/** Tells which changed files a comparison may have depended on without having both their versions. */
export class Unfollowed {
  private readonly time: () => number
  private readonly reached: ReadonlySet<string>

  constructor(
    private readonly commit: Commit,
    private readonly files: ChangedFiles,
  ) {
    this.time = once(() => commit.time)
    this.reached = new Set(files.reached)
  }

  /** The first file of a module's bundle that may have been another at the base, though both sides got today's. */
  withoutBase(module: string, bundled: readonly string[]): string | undefined {
    const { rebuilt, hasNoBase } = this.files
    const isOfChangedSibling = (file: string): boolean =>
      packageOf(file) !== packageOf(module) && this.reached.has(packageOf(file)!)
    // Where nothing tracked differs, such a file is all that could.
    const isNewer = (file: string): boolean =>
      !this.reached.has(module) && isFile(file) && statSync(file).mtimeMs >= this.time()
    return bundled.filter(hasNoBase).find((file) => rebuilt.includes(file) || isOfChangedSibling(file) || isNewer(file))
  }

  /** The packages in which some code matches a pattern. */
  private packagesWith(pattern: RegExp): Set<string | undefined> {
    const code = [...this.files.dependencies].filter((file) => isCode(file) && isFile(file))
    return new Set(code.filter((file) => pattern.test(decodeFile(file))).map(packageOf))
  }

  /** The files that were not followed, given those that the comparisons were made of. */
  given(bundled: readonly string[]): string[] {
    const { all, changed, dependencies, rebuilt, hasNoBase, configs } = this.files
    const { root, submodules } = this.commit
    const [compared, own] = [new Set(bundled), new Set(all)]
    const [reading, computing] = [READS_FILES, COMPUTED_IMPORT].map((pattern) => once(() => this.packagesWith(pattern)))
    const fromSource = new Set(bundled.filter((file) => !hasNoBase(file)).map(packageOf))
    const isUnfollowed = (file: string): boolean => {
      const path = slashed(relative(root, file))
      if (LOCKFILE.test(path)) return all.some((each) => isInside(each, dirname(file)))
      if (submodules.has(path)) return [...dependencies].some((each) => isInside(each, file))
      // Each side is compiled with its own configuration.
      if (configs.has(file) || basename(file) === 'package.json' || isTestFile(path) || DECLARATIONS.test(path))
        return false
      if (isCode(file))
        return (
          dependencies.has(file) &&
          !compared.has(file) &&
          (computing().has(packageOf(file)) || (!own.has(file) && !fromSource.has(packageOf(file))))
        )
      const mayBeRead = mayBeData(file, root) && (reading().has(packageOf(file)) || computing().has(packageOf(file)))
      return (dependencies.has(file) || mayBeRead) && !compared.has(file)
    }
    return [...changed.filter(isUnfollowed), ...rebuilt]
  }
}
