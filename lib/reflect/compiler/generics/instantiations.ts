import type { ModuleBlock, ModuleDeclaration, Node, VariableStatement } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Scope } from '../program/scope.js'
import { isPlatformPath } from '../program/symbols.js'
import { MEMBERS_OF } from './type-arguments.js'

/** A question for the compiler. Its answer is there once the type queries have run. */
export interface TypeQuery {
  type?: Type
}

const PREFIX = '__arbitype'

/** Whether a declaration is one of ours, whose name means nothing to the user. */
export const isInQuery = ({ parent }: Node): boolean =>
  (parent?.parent as Partial<ModuleDeclaration> | undefined)?.name?.text.startsWith(PREFIX) ?? false

/**
 * The compiler has no call that instantiates a generic. So the instantiation is written out at the end of the file
 * that declares it, in memory only, where the names in its constraints can be seen.
 */
export class TypeQueries {
  private readonly byFile = new Map<string, { query: TypeQuery; body: string }[]>()

  /** `spare` is a file that does not exist, for declarations in files that can't hold TypeScript. */
  constructor(
    private readonly scope: Scope,
    private readonly spare: string,
  ) {}

  get isEmpty(): boolean {
    return this.byFile.size === 0
  }

  /** The file whose names a type query for this declaration can use. */
  homeOf(declaration: Node | undefined): Node | undefined {
    const file = declaration?.getSourceFile()
    return file && /\.[cm]?tsx?$/.test(file.fileName) && !isPlatformPath(file.fileName) ? file : undefined
  }

  /** Asks for a type, after some declarations. */
  ask(home: Node | undefined, declarations: readonly string[], type: string): TypeQuery {
    const file = home?.getSourceFile().fileName ?? this.spare
    const query: TypeQuery = {}
    const asked = this.byFile.get(file) ?? this.byFile.set(file, []).get(file)!
    asked.push({ query, body: `${declarations.join(' ')} const $: ${type};` })
    return query
  }

  overlays(): [string, string][] {
    return [...this.byFile].map(([file, asked]) => {
      const text = this.scope.program.getSourceFile(file)?.text ?? 'export {}'
      const namespaces = asked.map(({ body }, index) => `declare namespace ${PREFIX}${index} { ${body} }`)
      return [file, `${text}\n;${MEMBERS_OF}${namespaces.join('\n')}\n`]
    })
  }

  /** Fills in the answers, from a program that has the overlays. */
  answer({ program, checker }: Scope): void {
    for (const [file, asked] of this.byFile) {
      const namespaces = [...(program.getSourceFile(file)?.statements ?? [])].slice(
        -asked.length,
      ) as ModuleDeclaration[]
      if (!namespaces.every(({ name }, index) => name?.text === `${PREFIX}${index}`)) continue
      const last = namespaces.map(({ body }) => [...(body as ModuleBlock).statements].at(-1) as VariableStatement)
      const types = checker.getTypeAtLocation(last.map(({ declarationList }) => declarationList.declarations[0].name))
      for (const [index, type] of types.entries()) asked[index].query.type = type?.isErrorType() ? undefined : type
    }
  }
}
